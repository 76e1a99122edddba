import type { StatementSyncInstance } from '@photostructure/sqlite'
import type { ParsedParams, Reply } from '../../../../protocol/contract'
import type { DatabaseTable, QueryResult } from '../../../../protocol/databases'
import { Refusal } from './refusals'
import type { Rows, Session } from './session'
import { columnsOf, quote } from './table'
import { encodeArgument } from './values'

/** Null if only comments and spaces are left. */
function prepareNext(session: Session, sql: string): StatementSyncInstance | null {
  try {
    return session.prepare(sql)
  } catch (error) {
    if ((error as { code?: string }).code === 'ERR_INVALID_ARG_VALUE') return null
    throw error
  }
}

/**
 * The binding does not say where a statement ended. It does give SQLite's own text of it, in which
 * placeholders differ but every semicolon is in its place.
 */
function after(statement: StatementSyncInstance, sql: string): string {
  const text = statement.expandedSQL ?? ''
  if (!text.endsWith(';')) return ''
  return sql
    .split(';')
    .slice(text.split(';').length - 1)
    .join(';')
}

function invalid(message: string): Refusal {
  return new Refusal('invalid_request', message, { field: 'sql' })
}

export function query(session: Session, { sql, args }: ParsedParams<'db.query'>): QueryResult {
  let result: Rows | undefined
  let rest = sql
  for (;;) {
    const statement = prepareNext(session, rest)
    if (!statement) break
    if (result && args.length > 0) throw invalid('Arguments go with a single statement.')
    rest = after(statement, rest)
    result = session.rows(statement, args.map(encodeArgument), Infinity)
    statement.close()
  }
  if (!result) throw invalid('The query is empty.')
  return { ...result, changes: session.count('select total_changes()') }
}

function describeView(session: Session, name: string): DatabaseTable {
  try {
    return { name, columns: columnsOf(session, name).map(([column]) => column), rows: null }
  } catch {
    // It names a table that is gone, and must still be seen to be dropped.
    return { name, columns: [], rows: null }
  }
}

export function listTables(session: Session): Reply<'db.tables'> {
  const listed = session.all(`select name, type from sqlite_schema
    where type in ('table', 'view') and name not glob 'sqlite_*' order by name`)
  const tables = listed.map(([stored, type]): DatabaseTable => {
    const name = String(stored)
    if (type === 'view') return describeView(session, name)
    const columns = columnsOf(session, name).map(([column]) => column)
    return { name, columns, rows: session.count(`select count(*) from main.${quote(name)}`) }
  })
  return { tables }
}
