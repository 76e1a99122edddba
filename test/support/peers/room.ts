import type { ConnectPeer } from '../gateways'

export const connect: ConnectPeer = async (server, name) => {
  const peer = await server.ws('room', '/ws/general')
  peer.send(name)
  await peer.nextJson(({ type, user }) => type === 'join' && user === name)
  return {
    say: async (content) => peer.send({ type: 'message', content }),
    heard: async (text) => void (await peer.nextJson(({ content }) => content?.includes(text))),
  }
}
