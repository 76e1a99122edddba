import { randomUUID } from 'node:crypto'
import type { ConnectPeer, GatewayServer } from '../gateways'

export async function dial(server: GatewayServer) {
  const peer = await server.ws('venueless', '/ws/world/parlor/')
  let calls = 0
  const ask = (name: string, body: unknown) => {
    const id = ++calls
    peer.send([name, id, body])
    return peer.nextJson((frame) => frame[1] === id)
  }
  const call = async (name: string, body: unknown = {}) => {
    const [outcome, , reply] = await ask(name, body)
    if (outcome !== 'success') throw new Error(`${name} failed: ${reply.code}, ${reply.message}`)
    return reply
  }
  const refusal = async (name: string, body: unknown = {}) => (await ask(name, body))[2].code
  const pushed = async (name: string, matches: (body: any) => boolean = () => true) =>
    (
      await peer.nextJson((frame) => frame.length === 2 && frame[0] === name && matches(frame[1]))
    )[1]
  return Object.assign(peer, { call, refusal, pushed })
}

export async function arrive(server: GatewayServer, credentials: object) {
  const peer = await dial(server)
  peer.send(['authenticate', credentials])
  const welcome = await peer.pushed('authenticated')
  const room: string = welcome['world.config'].rooms[0].id
  const say = async (body: string, channel = room, more = {}) => {
    const content = { type: 'text', body }
    const sent = { channel, event_type: 'channel.message', content, ...more }
    return (await peer.call('chat.send', sent)).event
  }
  return Object.assign(peer, { welcome, id: welcome['user.config'].id, room, say })
}

export const connect: ConnectPeer = async (server, display_name) => {
  const peer = await arrive(server, { client_id: randomUUID() })
  await peer.call('user.update', { profile: { display_name } })
  await peer.call('chat.join', { channel: peer.room })
  return {
    say: async (text) => void (await peer.say(text)),
    heard: async (text) =>
      void (await peer.pushed('chat.event', ({ content }) => content.body?.includes(text))),
  }
}
