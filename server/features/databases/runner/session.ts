import { existsSync } from 'node:fs'
import { isDeepStrictEqual } from 'node:util'
import {
  constants,
  DatabaseSync,
  type DatabaseSyncInstance,
  type StatementSyncInstance,
} from '@photostructure/sqlite'
import { objection } from './authorizer'
import { changesData, type Bounds, type Job } from './messages'
import { beyond, explain, Refusal } from './refusals'
import { decode, type Stored } from './values'

const PAGE_BYTES = 4096
/** A backup holds the file while it copies it. */
const BUSY_WAIT_MS = 2000

export interface Rows {
  columns: string[]
  rows: unknown[][]
  more: boolean
}

/** One request's connection and transaction. Nothing of either outlasts the request. */
export class Session {
  readonly bounds: Bounds
  private readonly database: DatabaseSyncInstance
  private objected: string | null = null

  constructor(private readonly job: Job) {
    this.bounds = job.bounds
    this.database = new DatabaseSync(
      existsSync(job.file) || changesData(job.task) ? job.file : ':memory:',
      {
        timeout: BUSY_WAIT_MS,
        allowExtension: false,
        defensive: true,
        readBigInts: true,
        returnArrays: true,
        limits: {
          attach: 0,
          length: job.bounds.database_row_bytes,
          column: job.bounds.database_columns,
          likePatternLength: 1000,
          triggerDepth: 20,
        },
      },
    )
  }

  begin(): void {
    const { database, job } = this
    const writes = changesData(job.task)
    // Sorts and temporary results stay in memory, where they are counted, and so do changed pages,
    // which leaves the file untouched until the commit. Its journal never outgrows it.
    database.exec('pragma temp_store = memory; pragma cache_spill = off')
    if (writes) {
      // SQLite raises a cap that is too low to the file's present size.
      const pages = job.diskFull ? 1 : Math.floor(this.bounds.database_bytes / PAGE_BYTES)
      // Setting it is a write, so it is done once.
      if (this.count('pragma page_count') === 0) database.exec('pragma auto_vacuum = full')
      database.exec(`pragma max_page_count = ${pages}; pragma secure_delete = on;
        pragma synchronous = extra; pragma fullfsync = on; begin immediate`)
    } else {
      database.exec('pragma query_only = on; begin')
    }
    database.function('same_json', { directOnly: true }, (one: string, other: string) =>
      Number(isDeepStrictEqual(JSON.parse(one), JSON.parse(other))),
    )
    const own = new Set(
      this.all('select name from sqlite_schema').map(([name]) => String(name).toLowerCase()),
    )
    database.setAuthorizer((action, ...names) => {
      const [first = '', second = '', schema = ''] = names.map((name) => name?.toLowerCase())
      if (action === constants.SQLITE_CREATE_TABLE) own.add(first)
      const reason = objection({ action, first, second, schema }, writes, own)
      this.objected ??= reason
      return reason === null ? constants.SQLITE_OK : constants.SQLITE_DENY
    })
  }

  prepare(sql: string): StatementSyncInstance {
    return this.database.prepare(sql)
  }

  /** For our own statements, whose results are small. */
  all(sql: string, values: Stored[] = []): Stored[][] {
    return this.prepare(sql).all(...values) as Stored[][]
  }

  count(sql: string): number {
    return Number(this.all(sql)[0]?.[0])
  }

  /** Gives the number of rows that it changed. */
  run(sql: string, values: Stored[] = []): number {
    return Number(this.prepare(sql).run(...values).changes)
  }

  /** Stops reading at the limits. `keyed` rows are to carry their columns' names. */
  rows(statement: StatementSyncInstance, values: Stored[], most: number, keyed = false): Rows {
    const { bounds } = this
    const described = statement.columns()
    const columns = described.map(({ name }) => name)
    const types = described.map(({ type }) => type?.toUpperCase() ?? '')
    const heading = Buffer.byteLength(JSON.stringify(columns))
    const rows: unknown[][] = []
    let bytes = heading + 100
    for (const stored of statement.iterate(...values) as Iterable<Stored[]>) {
      if (rows.length >= Math.min(most, bounds.database_result_rows))
        return { columns, rows, more: true }
      const row = stored.map((value, index) => decode(value, types[index]!, bounds.json_depth))
      bytes += Buffer.byteLength(JSON.stringify(row)) + 1 + (keyed ? heading : 0)
      if (bytes > bounds.database_result_bytes) {
        if (rows.length === 0) throw this.tooLarge()
        return { columns, rows, more: true }
      }
      rows.push(row)
    }
    return { columns, rows, more: false }
  }

  /** The last checks, which can still undo the request. */
  review(reply: object): void {
    const { bounds } = this
    if (Buffer.byteLength(JSON.stringify(reply)) > bounds.database_result_bytes)
      throw this.tooLarge()
    if (!changesData(this.job.task)) return
    const objects = this.count("select count(*) from sqlite_schema where name not glob 'sqlite_*'")
    if (objects > bounds.database_objects) {
      throw beyond(
        bounds,
        'database_objects',
        'A database can have at most # tables, views, indexes and triggers.',
      )
    }
  }

  commit(): void {
    this.database.setAuthorizer(null)
    this.database.exec('commit')
  }

  /** Rolls back what was not committed. */
  close(): void {
    this.database.close()
  }

  explain(error: unknown): Refusal {
    return this.objected ? new Refusal('forbidden', this.objected) : explain(error, this.job)
  }

  private tooLarge(): Refusal {
    return beyond(
      this.bounds,
      'database_result_bytes',
      'A result can be at most # bytes. Ask for fewer columns.',
    )
  }
}
