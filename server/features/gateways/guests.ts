import { randomInt } from 'node:crypto'
import { ParlorError } from '../../../protocol/errors'
import { username as usernameField } from '../../../protocol/fields'
import { GATEWAY_ROLE, type Permission } from '../../../protocol/text/permissions'
import type { OwnUser } from '../../../protocol/users'
import { validate } from '../../../protocol/validate'
import { allows, readRoles, standingOf } from '../../dispatch/actor'
import type { Caller } from '../../dispatch/caller'
import type { Work } from '../../dispatch/handler'
import { digest } from '../../secrets'
import type { Unit } from '../../store/store'
import type { Db, UserRow } from '../../store/tables'
import { signIn } from '../auth/devices'
import { describeChannel } from '../channels/channels'
import { insertMember, welcome } from '../channels/members'
import { viewersOf } from '../channels/viewers'
import { saveRole } from '../roles/roles'
import { createUser, findByLogin, refuseMembersName, requireUser, toUser } from '../users/users'
import { openChannelRows } from './open-channels'

export interface GuestTerms {
  /** The same key gives the same guest, after a restart too. Only its digest is stored. */
  key: string
  /** For a new guest. No other guest of this gateway may have it. Without it, one is made up. */
  name?: string
  /** Fails with `unauthenticated` in place of making a guest. */
  knownOnly?: boolean
  /** The guest who has this key, if there is one, goes by `key` from now on. */
  replaces?: string
}

type GatewayCaller = Caller & { gateway: string }

/** On top of what every guest may do: what the protocols without a login cannot work without. */
const GRANTED: Permission[] = ['direct', 'subscribe', 'publish', 'address']
/** Between guests and members. */
const RANKS = [2, 3, 4, 5, 6, 7, 8, 9]

/** A server that never has a gateway with guests is spared the role. */
export async function ensureGuestRole(unit: Unit): Promise<void> {
  const roles = await readRoles(unit.db)
  if (roles.some(({ id }) => id === GATEWAY_ROLE)) return
  await saveRole(unit, {
    id: GATEWAY_ROLE,
    name: 'Gateway guest',
    rank: RANKS.find((rank) => roles.every((role) => role.rank !== rank)) ?? 0,
    color: null,
    badge: null,
    permissions: GRANTED,
  })
}

async function madeUpName(db: Db, gateway: string): Promise<string> {
  for (let least = 1000; ; least *= 10) {
    const name = `Guest${randomInt(least, least * 10)}`
    if (!(await findByLogin(db, `${name}#${gateway}`))) return name
  }
}

/** No member's name can hold a `#`, so `ann#room` neither takes one nor blocks one. */
async function createGuest(work: Work, caller: GatewayCaller, wanted?: string): Promise<UserRow> {
  const { db, emit, services } = work
  const name =
    wanted === undefined ? await madeUpName(db, caller.gateway) : validate(usernameField, wanted)
  const username = `${name}#${caller.gateway}`
  await refuseMembersName(db, name, 'name')
  if (await findByLogin(db, username)) {
    const message = `Another guest goes by “${name}”. Choose another name.`
    throw new ParlorError('name_taken', message, { field: 'name' })
  }
  await services.allowances.spend('guests_per_hour', caller.address)
  await ensureGuestRole(work)
  const user = await createUser(work, {
    username,
    display_name: name,
    email: '',
    password_hash: '',
    role: 'guest',
    role_ids: JSON.stringify([GATEWAY_ROLE]),
    apart: true,
  })
  emit({ kind: 'everyone' }, { type: 'user.created', payload: { user: toUser(user) } })
  return user
}

/** Without a notice, as with `general`: these protocols have no way to ask. */
async function seat(unit: Unit, user: UserRow): Promise<void> {
  const { db, emit } = unit
  const guest = await standingOf(db, user)
  for (const row of await openChannelRows(db)) {
    if (row.password_hash || !allows(guest, 'view', row)) continue
    if (!(await insertMember(db, row, user.id))) continue
    const payload = { channel_id: row.id, user_id: user.id }
    emit(await viewersOf(db, row), { type: 'channel.member_added', payload })
    welcome(unit, row, await describeChannel(db, row), user.id)
  }
}

async function findGuest(work: Work, caller: GatewayCaller, terms: GuestTerms): Promise<UserRow> {
  const { db, now } = work
  const hashOf = (key: string): string => digest('gateway', caller.gateway, key)
  const key_hash = hashOf(terms.key)
  const known = await db
    .selectFrom('guest_keys')
    .selectAll()
    .where('key_hash', 'in', [key_hash, hashOf(terms.replaces ?? terms.key)])
    .execute()
  const found = known.find((row) => row.key_hash === key_hash) ?? known[0]
  if (found) {
    if (found.key_hash !== key_hash) {
      const rekey = db.updateTable('guest_keys').set({ key_hash, seen_at: now })
      await rekey.where('key_hash', '=', found.key_hash).execute()
    }
    return requireUser(db, found.user_id)
  }
  if (terms.knownOnly) throw new ParlorError('unauthenticated', 'That token is not known here.')
  const user = await createGuest(work, caller, terms.name)
  await db.insertInto('guest_keys').values({ key_hash, user_id: user.id, seen_at: now }).execute()
  return user
}

/** No method leads here: a guest who needs no invite can come only through a gateway that is on. */
export async function admitGatewayGuest(
  work: Work,
  caller: GatewayCaller,
  terms: GuestTerms,
): Promise<OwnUser> {
  const guest = await findGuest(work, caller, terms)
  const { user } = await signIn(work, { caller, params: {}, services: work.services }, guest)
  await seat(work, guest)
  return user
}
