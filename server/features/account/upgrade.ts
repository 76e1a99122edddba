import type { Reply } from '../../../protocol/contract'
import { ParlorError } from '../../../protocol/errors'
import { fold } from '../../../protocol/text/fold'
import { findActor } from '../../dispatch/actor'
import type { Request } from '../../dispatch/handler'
import type { Unit } from '../../store/store'
import { admission, countUse, postJoined } from '../auth/admission'
import { devicesOf, revokeDevices } from '../auth/devices'
import type { Applicant } from '../auth/registrations'
import { reconsidering } from '../roles/reconsider'
import {
  changeUser,
  checkUnclaimed,
  emailKey,
  requireUser,
  searchKey,
  toOwnUser,
} from '../users/users'

/** The guest keeps their user, and with it all that they wrote. Their client id stops working. */
export async function upgradeGuest(
  unit: Unit,
  { caller, services }: Request<unknown>,
  { username, email, password_hash, invite_code }: Applicant,
): Promise<Reply<'account.verify'>> {
  const { db } = unit
  const work = { ...unit, services }
  const { id, role, deviceId } = await findActor(db, caller.identity)
  if (role !== 'guest') throw new ParlorError('conflict', 'You already have a full account.')
  await countUse(db, await admission(unit, invite_code, ['member']))
  await checkUnclaimed(db, username, email)

  await db.deleteFrom('guest_keys').where('user_id', '=', id).execute()
  const others = (await devicesOf(db, id)).filter((device) => device.id !== deviceId)
  await revokeDevices(unit, others, 'This account has a password now. Sign in with it.')
  // A guest confirms without proof, which must not carry over.
  await db.updateTable('devices').set({ confirmed_at: null }).where('id', '=', deviceId).execute()
  const user = await reconsidering(work, { userIds: [id] }, async () =>
    changeUser(unit, await requireUser(db, id), {
      role: 'member',
      username,
      username_key: fold(username),
      display_name: null,
      search_key: searchKey(username, null),
      email,
      email_key: emailKey(id, email),
      password_hash,
    }),
  )
  await postJoined(work, id)
  return { status: 'registered', user: toOwnUser(user) }
}
