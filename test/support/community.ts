import { expect } from 'vitest'
import { fromSnapshot, reduce, type AccountState } from '../../client/state'
import { isEventName, type Params, type ServerEvent } from '../../protocol/contract'
import type { Snapshot } from '../../protocol/sync'
import type { ServerOptions } from '../../server/server'
import { PASSWORD, startTestServer, type Person, type RawSocket } from './server'

/** An owner, a moderator, two members and a guest. */
export async function startCommunity(options: Partial<ServerOptions> = {}) {
  const server = await startTestServer(options)
  const [ada, mo, bo, cy, gus] = await Promise.all([
    server.join('Ada', 'owner'),
    server.join('Mo'),
    server.join('Bo'),
    server.join('Cy'),
    server.join('Gus', 'guest'),
  ])
  await giveRoles(ada, mo, 'moderator')
  return { server, ada, mo, bo, cy, gus }
}

export function giveRoles(by: Person, to: Person, ...role_ids: string[]) {
  return by.request('user.set_roles', { user_id: to.id, role_ids })
}

export function confirm(person: Person) {
  return person.request('auth.confirm', { password: PASSWORD })
}

export async function makeChannel(
  by: Person,
  given: Params<'channel.create'>,
  ...members: Person[]
) {
  const channel_id = (await by.request('channel.create', given)).channel.id
  for (const { id } of members) await by.request('channel.invite', { channel_id, user_id: id })
  return { channel_id }
}

/** The code of a request's refusal, or `ok`. */
export async function outcome(socket: RawSocket, name: string, params: object = {}) {
  const { type, payload } = await socket.ask(name, params)
  return type === 'ok' ? type : (payload as { code: string }).code
}

/** What a socket knows, after checking that its events have led to what a fresh snapshot says. */
export async function settledState(socket: RawSocket): Promise<AccountState> {
  const fresh = await socket.request('sync.start')
  let state: AccountState | undefined
  for (const envelope of socket.received) {
    const { type, payload } = envelope
    if (payload === fresh) break
    if (type === 'ok' && 'resumed' in (payload as object)) state = fromSnapshot(payload as Snapshot)
    else if (state && isEventName(type)) state = reduce(state, envelope as ServerEvent)
  }
  expect(state).toEqual(fromSnapshot(fresh))
  return state!
}

/** Returns a way to read, as one text, all that a socket is sent from now on. */
export async function overhear(socket: RawSocket): Promise<() => Promise<string>> {
  await socket.eventsSoFar()
  const start = socket.frames.length
  return async () => (await socket.eventsSoFar(), socket.frames.slice(start).join())
}
