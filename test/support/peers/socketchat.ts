import type { ConnectPeer } from '../gateways'

export const connect: ConnectPeer = async (server, name) => {
  const { username, password } = await server.addUser(name)
  const peer = await server.tcp('socketchat')
  peer.send({ type: 'login', details: { username, email: '', password } })
  await peer.nextJson(({ type, event }) => type === 'login' && event === 'success')
  return {
    say: async (message) =>
      peer.send({ event: 'global', type: 'message', details: { message, time: Date.now() } }),
    heard: async (text) =>
      void (await peer.nextJson(({ details }) => details?.message?.includes(text))),
  }
}
