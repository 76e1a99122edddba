import { DatabaseSync } from '@photostructure/sqlite'

export type Stored = null | string | number | bigint | Uint8Array

/** A column that is declared so keeps true and false as 1 and 0, which is what SQL compares with. */
export const BOOLEAN = 'BOOLEAN'

const scratch = new DatabaseSync(':memory:', { returnArrays: true })
const jsonb = {
  // A statement does not keep its database from being collected.
  scratch,
  packing: scratch.prepare('select jsonb(?)'),
  unpacking: scratch.prepare('select json(b) from (select ? as b) where json_valid(b, 8)'),
}

/**
 * Texts, numbers and null are SQLite's own. All else is a blob of JSONB, which its JSON functions
 * read, and which no text or number can be mistaken for. `type` is the column's declared type.
 */
export function encode(value: unknown, type: string): Stored {
  if (value === null || value === undefined) return null
  if (type === BOOLEAN) {
    if (typeof value === 'boolean') return value ? 1n : 0n
  } else if (typeof value === 'number') {
    return Number.isSafeInteger(value) ? BigInt(value) : value
  } else if (typeof value === 'string' && !/[\0\p{Surrogate}]/u.test(value)) {
    return value
  }
  return (jsonb.packing.get(JSON.stringify(value)) as [Uint8Array])[0]
}

export function encodeArgument(value: unknown): Stored {
  return encode(value, typeof value === 'boolean' ? BOOLEAN : '')
}

function nestsWithin(value: unknown, depth: number): boolean {
  if (typeof value !== 'object' || value === null) return true
  return depth > 0 && Object.values(value).every((inner) => nestsWithin(inner, depth - 1))
}

/** JSON that nests deeper than a client would read is given as text. */
export function decode(stored: Stored, type: string, depth: number): unknown {
  if (typeof stored === 'bigint') {
    if (type === BOOLEAN && (stored === 0n || stored === 1n)) return stored === 1n
    return Number.isSafeInteger(Number(stored)) ? Number(stored) : String(stored)
  }
  if (stored === null || typeof stored !== 'object') return stored
  const row = type === 'BLOB' ? undefined : (jsonb.unpacking.get(stored) as [string] | undefined)
  if (!row) return { base64: Buffer.from(stored).toString('base64') }
  const value: unknown = JSON.parse(row[0])
  return nestsWithin(value, depth) ? value : row[0]
}
