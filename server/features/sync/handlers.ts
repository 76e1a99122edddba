import { inScope } from '../../../protocol/text/permissions'
import { onSocket } from '../../dispatch/handler'
import { anyAccount } from '../../dispatch/permissions'
import { metered } from '../messages/metering'
import { changingPresence } from './presence'
import { bareSnapshot, takeSnapshot } from './snapshots'

export const syncHandlers = [
  onSocket('sync.start', anyAccount, async (request) => {
    const { db, actor, params, services, socket } = request
    const confinedTo = actor.confined_to
    const snapshot = await metered(services, actor.id, async () => {
      if (confinedTo) return bareSnapshot(db, services, actor)
      await changingPresence(request, services, actor.id, () =>
        services.presence.arrive(actor.id, socket.id),
      )
      const { scope } = actor
      if (scope && !inScope(scope, 'view')) return bareSnapshot(db, services, actor)
      if (scope && actor.bot)
        await services.invocations.listen(actor.id, { socketId: socket.id, scope })
      return takeSnapshot(db, services, actor, params.cursor)
    })
    request.afterCommit(() => {
      socket.holdEvents()
      const channelIds = snapshot.memberships.map(({ channel_id }) => channel_id)
      socket.subscribe({ channelIds, confinedTo })
    })
    await services.switchboard.socketArrived(request, actor.id, socket.id, request.caller.gateway)
    return snapshot
  }),
]
