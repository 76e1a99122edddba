import type { ParsedParams, Reply } from '../../../../protocol/contract'
import { matching, ordering } from './criteria'
import { Refusal } from './refusals'
import type { Session } from './session'
import { fieldOf, foldName, Table, type Fields } from './table'
import type { Stored } from './values'

function records(session: Session, sql: string, values: Stored[], most: number): Reply<'db.find'> {
  const { columns, rows, more } = session.rows(session.prepare(sql), values, most, true)
  const named = (row: unknown[]): Fields =>
    Object.fromEntries(columns.map((column, index) => [column, row[index]]))
  return { records: rows.map(named), more }
}

export function find(session: Session, params: ParsedParams<'db.find'>): Reply<'db.find'> {
  const { where, filters, order_by, offset, limit = session.bounds.database_result_rows } = params
  const table = new Table(session, params.table)
  if (!table.exists) return { records: [], more: false }
  const { sql, values } = matching(table, where, filters)
  const query = `select * from ${table.sql} where ${sql} ${ordering(table, order_by)} limit ? offset ?`
  return records(session, query, [...values, BigInt(limit + 1), BigInt(offset)], limit)
}

export function get(session: Session, params: ParsedParams<'db.get'>): Reply<'db.get'> {
  return { record: find(session, { ...params, offset: 0, limit: 1 }).records[0] ?? null }
}

export function insert(session: Session, params: ParsedParams<'db.insert'>): Reply<'db.insert'> {
  const table = new Table(session, params.table)
  const { columns, values } = table.admit(params.record)
  const given =
    columns.length > 0
      ? `(${columns.join(', ')}) values (${columns.map(() => '?').join(', ')})`
      : 'default values'
  const [record] = records(
    session,
    `insert into ${table.sql} ${given} returning *`,
    values,
    1,
  ).records
  if (!record)
    throw new Refusal('conflict', 'A trigger or a constraint of the table ignored the record.')
  return { record }
}

export function update(session: Session, params: ParsedParams<'db.update'>): Reply<'db.update'> {
  const { record, keys } = params
  const where = Object.fromEntries(keys.map((key) => [key, fieldOf(record, key)]))
  const missing = keys.find((key) => fieldOf(record, key) === undefined)
  if (missing !== undefined) {
    throw new Refusal('invalid_request', `The record needs its key “${missing}”.`, {
      field: 'record',
    })
  }
  const first = (): Fields | null =>
    get(session, { table: params.table, where, filters: [], order_by: [] }).record
  const table = new Table(session, params.table)
  if (!table.exists) return { record: null, count: 0 }
  const match = matching(table, where)
  const count = Number(
    session.all(`select count(*) from ${table.sql} where ${match.sql}`, match.values)[0]?.[0],
  )
  if (count === 0) return { record: null, count }

  const folded = keys.map(foldName)
  const others = Object.entries(record).filter(([name]) => !folded.includes(foldName(name)))
  const { columns, values } = table.admit(Object.fromEntries(others))
  if (columns.length > 0) {
    const changes = columns.map((column) => `${column} = ?`).join(', ')
    session.run(`update ${table.sql} set ${changes} where ${match.sql}`, [
      ...values,
      ...match.values,
    ])
  }
  return { record: first(), count }
}

export function upsert(session: Session, params: ParsedParams<'db.upsert'>): Reply<'db.upsert'> {
  const { record, count } = update(session, params)
  if (count === 0) return { ...insert(session, params), inserted: true }
  return { record: record ?? params.record, inserted: false }
}

export function remove(session: Session, params: ParsedParams<'db.delete'>): Reply<'db.delete'> {
  const { where, filters } = params
  if (Object.keys(where).length + filters.length === 0) {
    throw new Refusal(
      'invalid_request',
      'Say which records to delete. To delete them all, use db.query.',
      { field: 'where' },
    )
  }
  const table = new Table(session, params.table)
  if (!table.exists) return { count: 0 }
  const { sql, values } = matching(table, where, filters)
  return { count: session.run(`delete from ${table.sql} where ${sql}`, values) }
}
