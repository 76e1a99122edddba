import type { ConnectPeer, GatewayServer } from '../gateways'
import { PASSWORD } from '../server'

export async function dial(server: GatewayServer) {
  const peer = await server.ws('snek', '/rpc.ws')
  let calls = 0
  const ask = (method: string, ...args: unknown[]) => {
    const id = `call-${++calls}`
    peer.send({ callId: id, method, args })
    return peer.nextJson(({ callId }) => callId === id)
  }
  const call = async (method: string, ...args: unknown[]) => {
    const { success, data } = await ask(method, ...args)
    if (!success) throw new Error(`${method} failed: ${data.error}`)
    return data
  }
  const refusal = async (method: string, ...args: unknown[]) => {
    const { success, data } = await ask(method, ...args)
    return success ? 'none' : data.code
  }
  const pushed = async (name: string, matches: (data: any) => boolean = () => true) =>
    (await peer.nextJson(({ event, data }) => event === name && matches(data))).data
  return Object.assign(peer, { call, refusal, pushed })
}

export async function logIn(server: GatewayServer, name: string, secret = PASSWORD) {
  const peer = await dial(server)
  const me = await peer.call('login', name, secret)
  const [{ uid: general }] = await peer.call('get_channels')
  return Object.assign(peer, { me, general })
}

export const connect: ConnectPeer = async (server, name) => {
  await server.addUser(name)
  const peer = await logIn(server, name)
  return {
    say: async (text) => void (await peer.call('send_message', peer.general, text)),
    heard: async (text) =>
      void (await peer.pushed('new_message', ({ message }) => message.includes(text))),
  }
}
