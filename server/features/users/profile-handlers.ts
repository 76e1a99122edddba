import type { OwnUser } from '../../../protocol/users'
import { onSocket, writes } from '../../dispatch/handler'
import { signedIn } from '../../dispatch/permissions'
import type { Unit } from '../../store/store'
import type { UserRow } from '../../store/tables'
import { replacePicture } from '../files/files'
import { changingPresence } from '../sync/presence'
import { requireUser, searchKey, toOwnUser, toUser } from './users'

async function saveAccount(
  { db, emit }: Unit,
  id: string,
  changes: Partial<UserRow>,
): Promise<OwnUser> {
  await db.updateTable('users').set(changes).where('id', '=', id).execute()
  const me = toOwnUser(await requireUser(db, id))
  emit({ kind: 'user', userId: id }, { type: 'account.updated', payload: { me } })
  return me
}

export const profileHandlers = [
  writes(
    'profile.update',
    signedIn,
    async (request) => {
      const { db, emit, actor, params, services } = request
      const before = await requireUser(db, actor.id)
      const { display_name = before.display_name, picture_id = before.picture_id } = params
      if (picture_id !== before.picture_id) {
        await replacePicture(request, actor.id, picture_id, {
          holder_id: actor.id,
          channel_id: null,
        })
      }
      const changes = { ...params, search_key: searchKey(before.username, display_name) }
      const me = await changingPresence(request, services, actor.id, () =>
        saveAccount(request, actor.id, changes),
      )
      const user = toUser(me)
      if (JSON.stringify(user) !== JSON.stringify(toUser(before))) {
        emit({ kind: 'everyone' }, { type: 'user.updated', payload: { user } })
      }
      return { me }
    },
    'changes_per_second',
  ),

  writes('settings.update', signedIn, async (request) => {
    const { db, actor, params } = request
    const earlier = JSON.parse((await requireUser(db, actor.id)).settings) as object
    const settings = JSON.stringify({ ...earlier, ...params })
    return { me: await saveAccount(request, actor.id, { settings }) }
  }),

  onSocket(
    'presence.idle',
    signedIn,
    async (request) => {
      const { actor, params, services, socket } = request
      await changingPresence(request, services, actor.id, () =>
        services.presence.setIdle(socket.id, params.idle),
      )
      return {}
    },
    'changes_per_second',
  ),
]
