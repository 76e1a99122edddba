import type { Snapshot } from '../../../protocol/sync'
import type { Actor } from '../../dispatch/actor'
import { onSocket } from '../../dispatch/handler'
import { signedIn } from '../../dispatch/permissions'
import type { Services } from '../../services'
import type { Db } from '../../store/tables'
import { visibleChannels } from '../channels/channels'
import { membershipsOf } from '../channels/unread'
import { metered } from '../messages/metering'
import { toMessage } from '../messages/rows'
import { pollsSeenBy } from '../polls/views'
import { readSettings, serverInfo } from '../settings/settings'
import { unreadThreads } from '../threads/followers'
import { requireUser, toOwnUser, toUser, USER_COLUMNS } from '../users/users'
import { missedMessages, recentMessages } from './catch-up'
import { formatCursor, positionOf } from './cursors'
import { changingPresence, statusOf } from './presence'

async function takeSnapshot(
  db: Db,
  { limits, lounge, post, presence, runId }: Services,
  actor: Actor,
  cursor?: string | null,
): Promise<Snapshot> {
  const userId = actor.id
  const { position } = await readSettings(db)
  const memberships = await membershipsOf(db, userId)
  const since = cursor ? await positionOf(db, cursor, position) : null
  const missed = since === null ? null : await missedMessages(db, userId, since, limits)
  const me = toOwnUser(await requireUser(db, userId))
  const users = await db
    .selectFrom('users')
    .select([...USER_COLUMNS, 'availability'])
    .orderBy('username_key')
    .execute()
  const online = await presence.online()
  const channels = await visibleChannels(db, userId)
  return {
    cursor: formatCursor(runId, position),
    server: await serverInfo(db, post),
    me,
    users: users.map(toUser),
    presence: users
      .filter(({ id }) => online.has(id))
      .map(({ id, availability }) => ({
        user_id: id,
        status: statusOf(online.get(id), availability),
      })),
    channels,
    memberships,
    threads: await unreadThreads(db, userId),
    polls: await pollsSeenBy(db, actor),
    rooms: await lounge.roomsAmong(channels),
    resumed: missed !== null,
    messages: (missed ?? (await recentMessages(db, memberships, limits))).map(toMessage),
  }
}

export const syncHandlers = [
  onSocket('sync.start', signedIn, async (request) => {
    const { db, actor, params, services, socket } = request
    const snapshot = await metered(services, actor.id, async () => {
      await changingPresence(request, services, actor.id, () =>
        services.presence.arrive(actor.id, socket.id),
      )
      return takeSnapshot(db, services, actor, params.cursor)
    })
    request.afterCommit(() => {
      socket.holdEvents()
      socket.subscribe(snapshot.memberships.map(({ channel_id }) => channel_id))
    })
    await services.switchboard.socketArrived(request, actor.id, socket.id)
    return snapshot
  }),
]
