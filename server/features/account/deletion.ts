import type { Work } from '../../dispatch/handler'
import type { UserRow } from '../../store/tables'
import { credentialsOf, revokeDevices } from '../auth/devices'
import { leaveEverything } from '../channels/members'
import { discardFiles } from '../files/files'
import { revokeInvitesBy } from '../invites/invites'
import { dropEscrow, NO_KEYS } from '../keys/holders'
import { reconsidering } from '../roles/reconsider'
import { changeUser, emailKey } from '../users/users'
import { keepBan } from '../ways-in/outside-bans'

const OWN_TABLES = [
  'resets',
  'authenticators',
  'guest_keys',
  'identities',
  'exports',
  'commands',
  'removed_bots',
  'sites',
  'parcel_keys',
] as const

function blank({ id, role }: UserRow): Partial<UserRow> {
  return {
    ...NO_KEYS,
    deleted: 1,
    username: 'Deleted account',
    // No name can hold this sign, so the key takes none away.
    username_key: `#${id}`,
    search_key: '',
    email: '',
    email_key: emailKey(id, ''),
    password_hash: '',
    role: role === 'guest' ? 'guest' : 'member',
    role_ids: '[]',
    display_name: null,
    picture_id: null,
    color: null,
    status_text: '',
    availability: 'auto',
    settings: '{}',
    sanction: null,
    sanction_reason: '',
    sanction_until: null,
    paused_silence: null,
    blocked_ids: '[]',
    maker_id: null,
    webhook_for: null,
  }
}

async function discardOwnFiles(work: Work, userId: string): Promise<void> {
  await discardFiles(work, { holder_id: userId })
  const unused = await work.db
    .selectFrom('files')
    .select('id')
    .where('owner_id', '=', userId)
    .where('holder_id', 'is', null)
    .execute()
  for (const { id } of unused) await discardFiles(work, { id, holder_id: null })
}

/**
 * Leaves a nameless row, so that what the account wrote still has an author. `finishErasures` then
 * goes through the messages. Deleting again can still take the messages that were left before.
 */
export async function deleteAccount(
  work: Work,
  user: UserRow,
  messages: boolean,
  farewell: string,
  quietSocket?: string,
): Promise<void> {
  const { db } = work
  const { id } = user
  await revokeDevices(work, await credentialsOf(db, id), farewell, quietSocket)
  await db
    .updateTable('users')
    .set({ maker_id: null })
    .where('bot', '=', 1)
    .where('maker_id', '=', id)
    .execute()
  await keepBan(work, user)
  for (const table of OWN_TABLES) await db.deleteFrom(table).where('user_id', '=', id).execute()
  await dropEscrow(db, id)
  await db.deleteFrom('registrations').where('email', '=', user.email).execute()
  await db.updateTable('members').set({ nickname: null }).where('user_id', '=', id).execute()
  await revokeInvitesBy(work, id)
  await discardOwnFiles(work, id)
  await reconsidering(work, { userIds: [id] }, () => changeUser(work, user, blank(user)))
  await leaveEverything(work, id)

  const erasure = db.insertInto('erasures').values({ user_id: id, messages: messages ? 1 : 0 })
  await erasure
    .onConflict((conflict) =>
      messages ? conflict.column('user_id').doUpdateSet({ messages: 1 }) : conflict.doNothing(),
    )
    .execute()
  work.scrub()
}
