import type { Snapshot } from '../../../protocol/sync'
import { onSocket } from '../../dispatch/handler'
import { signedIn } from '../../dispatch/permissions'
import type { Services } from '../../services'
import type { Db } from '../../store/tables'
import { visibleChannels } from '../channels/channels'
import { membershipsOf } from '../channels/members'
import { toMessage } from '../messages/messages'
import { metered } from '../messages/metering'
import { readSettings, serverInfo } from '../settings/settings'
import { requireUser, toOwnUser, USER_COLUMNS } from '../users/users'
import { missedMessages, recentMessages } from './catch-up'
import { formatCursor, positionOf } from './cursors'
import { arrive } from './presence'

async function takeSnapshot(
  db: Db,
  { limits, post, presence, runId }: Services,
  userId: string,
  cursor?: string | null,
): Promise<Snapshot> {
  const { position } = await readSettings(db)
  const memberships = await membershipsOf(db, userId)
  const since = cursor ? await positionOf(db, cursor, position) : null
  const missed = since === null ? null : await missedMessages(db, userId, since, limits)
  const online = new Set([...(await presence.online()), userId])
  return {
    cursor: formatCursor(runId, position),
    server: await serverInfo(db, post),
    me: toOwnUser(await requireUser(db, userId)),
    users: await db.selectFrom('users').select(USER_COLUMNS).orderBy('username_key').execute(),
    presence: [...online].map((user_id) => ({ user_id, status: 'online' })),
    channels: await visibleChannels(db, userId),
    memberships,
    resumed: missed !== null,
    messages: (missed ?? (await recentMessages(db, memberships, limits))).map(toMessage),
  }
}

export const syncHandlers = [
  onSocket('sync.start', signedIn, async (request) => {
    const { db, actor, params, services, socket } = request
    const snapshot = await metered(services, actor.id, () =>
      takeSnapshot(db, services, actor.id, params.cursor),
    )
    await arrive(request, services, actor.id, socket.id)
    request.afterCommit(() => {
      socket.holdEvents()
      socket.subscribe(snapshot.memberships.map(({ channel_id }) => channel_id))
    })
    await services.switchboard.socketArrived(request, actor.id, socket.id)
    return snapshot
  }),
]
