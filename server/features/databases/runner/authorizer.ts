import { constants as sqlite } from '@photostructure/sqlite'
import { READ_ONLY } from './refusals'

/** They describe the database, and set nothing. */
const PRAGMAS = [
  'table_info',
  'table_xinfo',
  'index_list',
  'index_info',
  'index_xinfo',
  'foreign_key_list',
  'foreign_key_check',
  'quick_check',
  'integrity_check',
]
const CLOSED_FUNCTIONS = ['load_extension', 'fts3_tokenizer']
/** Virtual tables that exist without being created. Those for JSON stay open. */
const CLOSED_TABLES = ['dbstat', 'fts3tokenize', 'fts4aux']

const CREATIONS = [
  sqlite.SQLITE_CREATE_TABLE,
  sqlite.SQLITE_CREATE_INDEX,
  sqlite.SQLITE_CREATE_VIEW,
  sqlite.SQLITE_CREATE_TRIGGER,
]
const TEMPORARY = [
  sqlite.SQLITE_CREATE_TEMP_TABLE,
  sqlite.SQLITE_CREATE_TEMP_INDEX,
  sqlite.SQLITE_CREATE_TEMP_VIEW,
  sqlite.SQLITE_CREATE_TEMP_TRIGGER,
]
const CHANGES = [
  ...CREATIONS,
  sqlite.SQLITE_INSERT,
  sqlite.SQLITE_UPDATE,
  sqlite.SQLITE_DELETE,
  sqlite.SQLITE_ALTER_TABLE,
  sqlite.SQLITE_DROP_TABLE,
  sqlite.SQLITE_DROP_INDEX,
  sqlite.SQLITE_DROP_VIEW,
  sqlite.SQLITE_DROP_TRIGGER,
  sqlite.SQLITE_REINDEX,
  sqlite.SQLITE_ANALYZE,
]

const NO_VIRTUAL_TABLES = 'Virtual tables are not available.'

export interface Step {
  action: number
  first: string
  second: string
  schema: string
}

/**
 * Why SQLite may not take a step of a statement that it is compiling, or null. Whatever is not
 * named here is refused. Names are in lower case, and `own` has those of the user's tables.
 */
export function objection(
  { action, first, second, schema }: Step,
  writes: boolean,
  own: Set<string>,
): string | null {
  if (TEMPORARY.includes(action) || (CREATIONS.includes(action) && schema === 'temp')) {
    return 'Nothing temporary can be made, as each request has a connection of its own. Use WITH.'
  }
  if (CHANGES.includes(action)) return writes ? null : READ_ONLY
  switch (action) {
    case sqlite.SQLITE_SELECT:
    case sqlite.SQLITE_RECURSIVE:
      return null
    case sqlite.SQLITE_READ:
      return CLOSED_TABLES.includes(first) && !own.has(first) ? NO_VIRTUAL_TABLES : null
    case sqlite.SQLITE_FUNCTION:
      return CLOSED_FUNCTIONS.includes(second) ? 'Extensions are not available.' : null
    case sqlite.SQLITE_PRAGMA:
      return PRAGMAS.includes(first)
        ? null
        : 'Only pragmas that describe tables and indexes are available.'
    case sqlite.SQLITE_TRANSACTION:
    case sqlite.SQLITE_SAVEPOINT:
      return 'Each request is one transaction. Send statements that belong together in one request.'
    case sqlite.SQLITE_CREATE_VTABLE:
      return NO_VIRTUAL_TABLES
    default:
      return 'A query can reach your own database only.'
  }
}
