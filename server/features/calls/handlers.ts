import { ParlorError } from '../../../protocol/errors'
import type { CallerSocket } from '../../dispatch/caller'
import { onSocket, type Request } from '../../dispatch/handler'
import { type Actor } from '../../dispatch/actor'
import { signedIn } from '../../dispatch/permissions'
import type { Unit } from '../../store/store'
import { requireUser } from '../users/users'
import type { Move, Side } from './call'

interface OnSocket {
  actor: Actor
  socket: CallerSocket
}

function sideOf({ actor, socket }: OnSocket): Side {
  const via = { host: socket.host, port: socket.port }
  return { userId: actor.id, deviceId: actor.deviceId, socketId: socket.id, via }
}

async function make(
  request: Request<{ call_id: string }> & Unit & OnSocket,
  move: Move,
): Promise<Record<string, never>> {
  request.socket.holdEvents()
  await request.services.switchboard.move(request, request.params.call_id, move)
  return {}
}

export const callHandlers = [
  onSocket(
    'call.request',
    signedIn,
    async (request) => {
      const { db, actor, params, socket } = request
      const callee = await requireUser(db, params.user_id)
      if (callee.id === actor.id) {
        throw new ParlorError('invalid_request', 'You cannot call yourself.', { field: 'user_id' })
      }
      // The caller needs the call's id before any event about it.
      socket.holdEvents()
      const { switchboard } = request.services
      const call_id = await switchboard.request(request, sideOf(request), actor.username, callee.id)
      return { call_id }
    },
    'calls_per_minute',
  ),
  onSocket('call.accept', signedIn, (request) =>
    make(request, { kind: 'accept', by: sideOf(request) }),
  ),
  onSocket('call.reject', signedIn, (request) =>
    make(request, { kind: 'reject', by: sideOf(request), busy: request.params.busy }),
  ),
  onSocket('call.end', signedIn, (request) =>
    make(request, { kind: 'end', by: sideOf(request), failed: request.params.failed }),
  ),
  onSocket('call.signal', signedIn, (request) =>
    make(request, { kind: 'signal', by: sideOf(request), data: request.params.data }),
  ),
  onSocket('call.resume', signedIn, async (request) => {
    await make(request, { kind: 'resume', by: sideOf(request) })
    return { ice_servers: request.services.relay.iceServers(request.actor.id, request.socket) }
  }),
]
