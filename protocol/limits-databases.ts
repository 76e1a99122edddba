const MB = 1_000_000
const SECOND = 1000

export const databaseLimits = {
  /** Each user’s database file. */
  database_bytes: 20 * MB,
  /** Tables, views, indexes and triggers in a database. */
  database_objects: 200,
  /** In a table or a result. */
  database_columns: 200,
  /** The name of a table or a column. */
  database_name_characters: 128,
  /** A stored row, and any value that a query works out. */
  database_row_bytes: MB,
  /** The SQL of one request. */
  database_sql_characters: 100_000,
  /** The arguments of a query, the filters of a search, and the values of one filter. */
  database_arguments: 500,
  /** Rows or records in a reply. */
  database_result_rows: 1000,
  /** Their size as JSON. */
  database_result_bytes: 2 * MB,
  /** A request that runs longer is stopped, and changes nothing. */
  database_time_ms: 5 * SECOND,
  /** In place of that, while every database process is busy and somebody waits for one. */
  database_crowded_time_ms: SECOND,
  /** For one request, with its sorts and temporary results. Beyond it, the request is stopped. */
  database_memory_bytes: 128 * MB,
  /** The running time of one user’s requests. */
  database_ms_per_minute: 30 * SECOND,
  /** One user’s unanswered requests, which run one at a time. */
  database_pending_requests: 32,
  /** Processes that run requests on a server. */
  database_processes: 4,
  /** Users who wait for one of them. */
  database_waiting_users: 64,
  /** A process that has had nothing to do for this long is ended. */
  database_idle_ms: 30 * SECOND,
}
