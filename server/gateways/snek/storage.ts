import { z } from 'zod'
import type { QueryResult } from '../../../protocol/databases'
import { taking, type Method } from './visit'

type Fields = Record<string, unknown>

const SENSITIVE = /password|secret|token|email/i

// Zod's own records would drop a column named __proto__.
const fields = z.custom<Fields>(
  (value) => typeof value === 'object' && value !== null && !Array.isArray(value),
  'A record must be a JSON object.',
)
const writing = { table: z.string(), record: fields }
const reading = { table: z.string(), where: fields.default({}) }

function recordsOf({ columns, rows }: QueryResult, hidden?: RegExp): Fields[] {
  const shown = [...columns.entries()].filter(([, name]) => !hidden?.test(name))
  return rows.map((row) => Object.fromEntries(shown.map(([at, name]) => [name, row[at]])))
}

function keysOf(record: Fields): string[] {
  return 'uid' in record && !('id' in record) ? ['uid'] : ['id']
}

/** All of it is the caller's own database. */
export const storageMethods: Record<string, Method> = {
  db_insert: taking(
    writing,
    async ({ session }, given) => (await session.request('db.insert', given)).record,
  ),

  db_update: taking(
    writing,
    async ({ session }, given) =>
      (await session.request('db.update', { ...given, keys: keysOf(given.record) })).record,
  ),

  db_upsert: taking(
    { ...writing, keys: z.array(z.string()).optional() },
    async ({ session }, { table, record, keys = keysOf(record) }) =>
      (await session.request('db.upsert', { table, record, keys })).record,
  ),

  db_delete: taking(
    { ...reading, where: fields },
    async ({ session }, given) => (await session.request('db.delete', given)).count > 0,
  ),

  db_get: taking(
    reading,
    async ({ session }, given) => (await session.request('db.get', given)).record,
  ),

  db_find: taking(
    reading,
    async ({ session }, given) => (await session.request('db.find', given)).records,
  ),

  db_query: taking(
    { sql: z.string(), args: z.array(z.unknown()).optional() },
    async ({ session }, given) => recordsOf(await session.request('db.query', given)),
  ),

  query: taking({ sql: z.string() }, async ({ session }, given) =>
    recordsOf(await session.request('db.read', given), SENSITIVE),
  ),
}
