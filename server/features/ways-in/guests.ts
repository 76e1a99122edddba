import { randomInt } from 'node:crypto'
import type { ParsedParams } from '../../../protocol/contract'
import { ParlorError } from '../../../protocol/errors'
import type { Request, Work } from '../../dispatch/handler'
import { digest } from '../../secrets'
import type { Db, InviteRow, UserRow } from '../../store/tables'
import { admission, countUse } from '../auth/admission'
import { requireInvite } from '../invites/invites'
import { readSettings } from '../settings/settings'
import { createUser, findByLogin, refuseMembersName, requireUser } from '../users/users'

type Knock = Work & Request<ParsedParams<'auth.guest'>>

/** No member's name can hold a `#`, so a guest neither takes one nor blocks one. */
async function numbered(db: Db, name: string): Promise<string> {
  for (let least = 1000; ; least *= 10) {
    const username = `${name}#${randomInt(least, least * 10)}`
    if (!(await findByLogin(db, username))) return username
  }
}

/** Alive or not: whoever came by it once is known by it still. */
function findInvite(db: Db, code = ''): Promise<InviteRow | undefined> {
  return db
    .selectFrom('invites')
    .selectAll()
    .where('code', '=', code.toLowerCase())
    .executeTakeFirst()
}

async function guestAdmission(
  knock: Knock,
  given: InviteRow | undefined,
): Promise<InviteRow | null> {
  const { guests } = await readSettings(knock.db)
  const forGuests = given?.role === 'guest' || given?.role === 'audience'
  if (given?.role === 'audience' || (forGuests && !guests)) return requireInvite(knock, given.code)
  if (guests) return admission(knock, knock.params.invite, ['guest', 'member'])
  if (knock.params.invite) await requireInvite(knock, knock.params.invite)
  throw new ParlorError('invite_required', 'This server takes guests only with a guest invite.')
}

/** The guest with this client id, made if need be. */
export async function admitGuest(knock: Knock): Promise<UserRow> {
  const { db, now, params, caller, services } = knock
  const given = await findInvite(db, params.invite)
  const room = given?.role === 'audience' ? given.channel_id : null
  if (given?.role === 'audience' && given.revoked_at !== null)
    await requireInvite(knock, given.code)
  const key_hash = digest(params.client_id, room ?? '')
  const known = await db
    .updateTable('guest_keys')
    .set({ seen_at: now })
    .where('key_hash', '=', key_hash)
    .returning('user_id')
    .executeTakeFirst()
  if (known) return requireUser(db, known.user_id)

  const invite = await guestAdmission(knock, given)
  await services.allowances.spend('guests_per_hour', caller.address)
  const name = room ? undefined : params.name
  if (name) await refuseMembersName(db, name, 'name')
  const user = await createUser(knock, {
    username: await numbered(db, name ?? (room ? 'Anonymous' : 'Guest')),
    display_name: name,
    email: '',
    password_hash: '',
    role: 'guest',
    confined_to: room,
  })
  await db.insertInto('guest_keys').values({ key_hash, user_id: user.id, seen_at: now }).execute()
  await countUse(db, invite)
  return user
}
