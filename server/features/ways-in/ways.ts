import { ParlorError } from '../../../protocol/errors'
import type { Provider, TokenIssuer } from '../../../protocol/ways-in'
import type { Db } from '../../store/tables'
import type { WayInRow } from '../../store/tables-sign-in'

/** An outside system, with its secret. It never leaves the server in this form. */
export type Way<Terms = TokenIssuer | Provider> = Terms & { id: string; secret: string }

export function toWayRow({ id, kind, name, issuer, secret, ...terms }: Way): WayInRow {
  return { id, kind, name, issuer, secret, terms: JSON.stringify(terms) }
}

export async function readWays(db: Db): Promise<Way[]> {
  const rows = await db.selectFrom('ways_in').selectAll().orderBy('id').execute()
  return rows.map(({ terms, ...row }) => ({ ...(JSON.parse(terms) as object), ...row }) as Way)
}

function noSuchWay(): ParlorError {
  return new ParlorError('not_found', 'This server has no such way in.', { field: 'way_id' })
}

export async function requireWay(db: Db, id: string): Promise<Way> {
  const way = (await readWays(db)).find((one) => one.id === id)
  if (!way) throw noSuchWay()
  return way
}

export async function requireProvider(db: Db, id: string): Promise<Way<Provider>> {
  const way = await requireWay(db, id)
  if (way.kind !== 'oidc') throw noSuchWay()
  return way
}
