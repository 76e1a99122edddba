import type { Role } from '../../../protocol/roles'
import { GATEWAY_ROLE, may, type Person, type Place } from '../../../protocol/text/permissions'
import type { Audience } from '../../cluster/bus'
import { placeOf, readRoles } from '../../dispatch/actor'
import { Groups } from '../../groups'
import type { ChannelRow, Db, UserRow } from '../../store/tables'

export type Holder = Pick<UserRow, 'role' | 'role_ids'>

/** Equal for people who hold the same roles, and so have the same channels in sight. */
export function holdingKey({ role, role_ids }: Holder): string {
  return role + role_ids
}

/** Sight goes by roles alone: someone who is banned keeps their channels for when the ban ends. */
export function sees(roles: Role[], { role, role_ids }: Holder, place: Place): boolean {
  const person: Person = { id: '', role, role_ids: JSON.parse(role_ids) as string[] }
  return may(roles, person, 'view', place)
}

/** Whether those who see it without being in it are told who is in it and who talks there. */
export function isOpen({ kind, password_hash }: ChannelRow): boolean {
  return kind === 'public' && !password_hash
}

export async function memberIdsOf(db: Db, channelId: string): Promise<string[]> {
  const rows = await db
    .selectFrom('members')
    .select('user_id')
    .where('channel_id', '=', channelId)
    .execute()
  return rows.map(({ user_id }) => user_id)
}

/** Unless a role is denied the sight of it, a further role can only add to what these two see. */
function isSeenByAll(roles: Role[], place: Place): boolean {
  if (Object.values(place.overrides ?? {}).some(({ deny }) => deny.includes('view'))) return false
  if (!place.open && roles.some(({ id }) => id === GATEWAY_ROLE)) return false
  return (['guest', 'member'] as const).every((role) =>
    sees(roles, { role, role_ids: '[]' }, place),
  )
}

async function idsOfThoseWhoSee(db: Db, roles: Role[], place: Place): Promise<string[]> {
  const users = await db
    .selectFrom('users')
    .select(['id', 'role', 'role_ids', 'maker_id'])
    .where('confined_to', 'is', null)
    .where('deleted', '=', 0)
    .execute()
  const alike = new Groups<(typeof users)[number]>()
  for (const user of users) alike.add(holdingKey(user), user)
  const seeing = alike.keys().flatMap((key) => {
    const peers = [...alike.of(key)]
    return sees(roles, peers[0]!, place) ? peers : []
  })
  const ids = new Set(seeing.map(({ id }) => id))
  return seeing.filter(({ maker_id }) => maker_id === null || ids.has(maker_id)).map(({ id }) => id)
}

/** All who know that the channel exists, apart from its audience. */
export async function everyoneWhoSees(db: Db, row: ChannelRow): Promise<Audience> {
  if (row.kind !== 'public') return { kind: 'channel', channelId: row.id }
  const [roles, place] = [await readRoles(db), placeOf(row)]
  if (isSeenByAll(roles, place)) return { kind: 'everyone' }
  return { kind: 'users', userIds: await idsOfThoseWhoSee(db, roles, place) }
}

/** Those who are told who is in the channel and who talks there. */
export async function viewersOf(db: Db, row: ChannelRow): Promise<Audience> {
  return isOpen(row) ? everyoneWhoSees(db, row) : { kind: 'channel', channelId: row.id }
}

/** Those who see the channel without being in it. */
export async function onlookersOf(db: Db, row: ChannelRow): Promise<Audience> {
  if (row.kind !== 'public') return { kind: 'users', userIds: [] }
  const members = new Set(await memberIdsOf(db, row.id))
  const seeing = await idsOfThoseWhoSee(db, await readRoles(db), placeOf(row))
  return { kind: 'users', userIds: seeing.filter((id) => !members.has(id)) }
}
