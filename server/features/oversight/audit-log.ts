import type { ParsedParams, Reply } from '../../../protocol/contract'
import type { AuditEntry } from '../../../protocol/oversight'
import { may } from '../../../protocol/text/permissions'
import type { Standing } from '../../dispatch/actor'
import type { Db } from '../../store/tables'
import type { AuditRow } from '../../store/tables-moderation'
import { likenessOf, type Likeness } from './audit'
import { pageOf, startOf } from './pages'

/** What a reader may learn of a channel: its name, and perhaps who and what is in it. */
interface Sight {
  name?: string
  inside: boolean
}

function sightOf(reader: Standing, { name, locked, place }: Likeness, member: boolean): Sight {
  const seen = (member || place.kind === 'public') && may(reader.roles, reader, 'view', place)
  const inside = seen && (member || !locked)
  // Beside who acted, a locked channel's name would tell who is in it.
  const named = inside || (seen && may(reader.roles, reader, 'manage_channels', place))
  return { name: named ? name : undefined, inside }
}

async function sightsFor(db: Db, reader: Standing, rows: AuditRow[]): Promise<Map<string, Sight>> {
  const ids = [...new Set(rows.flatMap(({ channel_id }) => channel_id ?? []))]
  if (ids.length === 0) return new Map()
  const channels = await db
    .selectFrom('channels')
    .leftJoin('members', (join) =>
      join.onRef('channel_id', '=', 'channels.id').on('user_id', '=', reader.id),
    )
    .selectAll('channels')
    .select('read_seq')
    .where('id', 'in', ids)
    .execute()
  return new Map(
    channels.map((one) => [one.id, sightOf(reader, likenessOf(one), one.read_seq !== null)]),
  )
}

function toEntry(row: AuditRow, reader: Standing, sights: Map<string, Sight>): AuditEntry {
  const { id, at, actor_id, action, channel_id, channel } = row
  const details = JSON.parse(row.details) as AuditEntry['details']
  const whole = { id, at, actor_id, action, user_id: row.user_id ?? undefined, details }
  if (channel_id === null) return whole

  const { name, inside } =
    sights.get(channel_id) ??
    (channel ? sightOf(reader, JSON.parse(channel) as Likeness, false) : { inside: false })
  const named: AuditEntry['details'] = { channel: name || null }
  return inside
    ? { ...whole, details: { ...details, ...named } }
    : { id, at, actor_id, action, details: named }
}

export async function listAudit(
  db: Db,
  reader: Standing,
  { after, limit, user_id }: ParsedParams<'audit.list'>,
): Promise<Reply<'audit.list'>> {
  let found = db.selectFrom('audit').selectAll().where('number', '<', startOf(after))
  if (user_id)
    found = found.where((row) => row('actor_id', '=', user_id).or('user_id', '=', user_id))
  if (reader.role !== 'owner') {
    found = found.where((row) => row('action', '!=', 'report.close').or('user_id', '!=', reader.id))
  }
  const { rows, next } = pageOf(
    await found
      .orderBy('number', 'desc')
      .limit(limit + 1)
      .execute(),
    limit,
  )
  const sights = await sightsFor(db, reader, rows)
  const entries = rows
    .map((row) => toEntry(row, reader, sights))
    // Asking about a person must not show whom an entry was about that does not say so.
    .filter((entry) => !user_id || entry.actor_id === user_id || entry.user_id === user_id)
  return { entries, next }
}
