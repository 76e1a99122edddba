import type { ServerOptions } from '../../server/server'
import { confirm } from '../support/community'
import { startTestServer, type Person, type RawSocket } from '../support/server'

export async function startExchange(limits: ServerOptions['limits'] = {}) {
  const server = await startTestServer({ limits })
  const ada = await server.join('Ada', 'owner')
  const [bo, cy] = [await server.join('Bo'), await server.join('Cy')]

  /** Another socket of theirs, which never calls `sync.start`. */
  const device = async ({ token }: { token: string }) => {
    const socket = await server.connect()
    await socket.request('auth.resume', { token })
    return socket
  }
  const tokenOf = async (person: Person, permissions: any[], bot_id?: string) => {
    await confirm(person)
    const made = await person.request('token.create', { name: 'Device', permissions, bot_id })
    return { token: made.secret, token_id: made.token.id }
  }
  const takeFromMembers = async (...lost: string[]) => {
    const held = ada.snapshot.roles!.find(({ id }) => id === 'member')!.permissions
    const permissions = held.filter((one) => !lost.includes(one)) as any
    await ada.request('role.update', { role_id: 'member', permissions })
  }
  return { server, ada, bo, cy, device, tokenOf, takeFromMembers }
}

export async function heard(socket: RawSocket, name: string): Promise<any[]> {
  return (await socket.eventsSoFar()).filter(({ type }) => type === name).map((one) => one.payload)
}
