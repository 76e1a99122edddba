import { requirePermission } from '../../dispatch/actor'
import { onSocket, writes } from '../../dispatch/handler'
import { anyAccount, signedIn } from '../../dispatch/permissions'
import { ownUserFor } from '../../dispatch/token-events'
import { replacePicture } from '../files/files'
import { changingPresence } from '../sync/presence'
import { changeUser, requireUser, searchKey, toOwnUser } from './users'

const SHOWN = ['display_name', 'picture_id', 'color', 'status_text'] as const

export const profileHandlers = [
  writes(
    'profile.update',
    signedIn,
    async (request) => {
      const { db, actor, params, services } = request
      const before = await requireUser(db, actor.id)
      if (SHOWN.some((field) => params[field] !== undefined && params[field] !== before[field])) {
        requirePermission(actor, 'edit_profile')
      }
      const { display_name = before.display_name, picture_id = before.picture_id } = params
      if (picture_id !== before.picture_id) {
        await replacePicture(request, actor.id, picture_id, {
          holder_id: actor.id,
          channel_id: null,
        })
      }
      const changes = { ...params, search_key: searchKey(before.username, display_name) }
      const after = await changingPresence(request, services, actor.id, () =>
        changeUser(request, before, changes),
      )
      return { me: ownUserFor(toOwnUser(after), actor.scope) }
    },
    'changes_per_second',
  ),

  writes('settings.update', signedIn, async (request) => {
    const { db, actor, params } = request
    const before = await requireUser(db, actor.id)
    const earlier = JSON.parse(before.settings) as object
    const settings = JSON.stringify({ ...earlier, ...params })
    return { me: toOwnUser(await changeUser(request, before, { settings })) }
  }),

  writes(
    'client_state.set',
    anyAccount,
    async (request) => {
      const { db, actor, params } = request
      const before = await requireUser(db, actor.id)
      const client_state = Object.keys(params.state).length > 0 ? params.state : undefined
      const settings = JSON.stringify({ ...(JSON.parse(before.settings) as object), client_state })
      if (settings !== before.settings) await changeUser(request, before, { settings })
      return {}
    },
    'changes_per_second',
  ),

  onSocket(
    'presence.idle',
    anyAccount,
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
