import type { ConnectPeer } from '../gateways'
import { PASSWORD } from '../server'

export const connect: ConnectPeer = async (server, username) => {
  await server.addUser(username)
  const peer = await server.ws('originchats')
  peer.send({ cmd: 'login', username, password: PASSWORD })
  await peer.nextJson(({ cmd }) => cmd === 'ready')
  return {
    say: async (content) => peer.send({ cmd: 'message_new', channel: 'general', content }),
    heard: async (text) =>
      void (await peer.nextJson(({ message }) => message?.content.includes(text))),
  }
}
