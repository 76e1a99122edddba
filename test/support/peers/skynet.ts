import type { ConnectPeer } from '../gateways'

export const connect: ConnectPeer = async (server, name) => {
  const peer = await server.ws('skynet', `/connect/?name=${encodeURIComponent(name)}`)
  peer.send({ type: 'open', channel: 'general' })
  await peer.nextJson((frame) => frame.for === 'open')
  return {
    say: async (message) => peer.send({ type: 'message', channel: 'general', message }),
    heard: async (text) => void (await peer.nextJson(({ message }) => message?.includes(text))),
  }
}
