import { ParlorError } from '../../../protocol/errors'
import type { Db } from '../../store/tables'

/** Ids do not keep the order of what happens within a millisecond, so these rows are numbered. */
export async function nextNumber(
  db: Db,
  table: 'audit' | 'reports' | 'announcements',
): Promise<number> {
  const { last } = await db
    .selectFrom(table)
    .select(({ fn }) => fn.max('number').as('last'))
    .executeTakeFirstOrThrow()
  return Number(last) + 1
}

/** The number below which a page starts. */
export function startOf(after: string | undefined): number {
  if (after === undefined) return Number.MAX_SAFE_INTEGER
  if (/^\d{1,15}$/.test(after)) return Number(after)
  throw new ParlorError('invalid_request', '`after` must be the `next` of an earlier page.', {
    field: 'after',
  })
}

/** `rows` holds one more than `limit` if there is a further page. */
export function pageOf<Row extends { number: number }>(
  rows: Row[],
  limit: number,
): { rows: Row[]; next: string | null } {
  const page = rows.slice(0, limit)
  return { rows: page, next: rows.length > limit ? String(page.at(-1)!.number) : null }
}
