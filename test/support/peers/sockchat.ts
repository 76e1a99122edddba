import type { ConnectPeer } from '../gateways'
import { PASSWORD } from '../server'

export const connect: ConnectPeer = async (server, name) => {
  await server.addUser(name)
  const peer = await server.ws('sockchat')
  peer.send(`1\t${name}\t${PASSWORD}`)
  const [, , id] = (await peer.next((frame) => frame.startsWith('1\ty\t'))).split('\t')
  return {
    say: async (text) => peer.send(`2\t${id}\t${text}`),
    heard: async (text) =>
      void (await peer.next((frame) => frame.startsWith('2\t') && frame.includes(text))),
  }
}
