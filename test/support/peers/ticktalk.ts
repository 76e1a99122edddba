import type { ConnectPeer, GatewayServer } from '../gateways'
import { PASSWORD } from '../server'

const dataOf = (frame: string) => frame.split(',').slice(3).join(',')

export async function dial(server: GatewayServer) {
  const peer = await server.ws('ticktalk')
  let requests = 0
  const tell = (name: string, data: unknown) => {
    const id = `r${++requests}`
    peer.send(`request,${id},${name},${typeof data === 'string' ? data : JSON.stringify(data)}`)
    return id
  }
  const answer = async (kind: string, name: string, data: unknown) => {
    const head = `${kind},${tell(name, data)},${name},`
    return dataOf(await peer.next((frame) => frame.startsWith(head)))
  }
  const ofName = (name: string) => (frame: string) =>
    new RegExp(`^request,[a-z]{10},${name},`).test(frame)
  return Object.assign(peer, {
    tell,
    ask: async (name: string, data: unknown) => JSON.parse(await answer('return', name, data)),
    refusal: (name: string, data: unknown) => answer('error', name, data),
    notice: async () => dataOf(await peer.next(ofName('displayServerMessage'))),
    /** The next such request of the server's. */
    async told(name: string, matches: (value: any) => boolean = () => true) {
      const found = (frame: string) => ofName(name)(frame) && matches(JSON.parse(dataOf(frame)))
      return JSON.parse(dataOf(await peer.next(found)))
    },
    allTold: (name: string) =>
      peer.frames.filter(ofName(name)).map((frame) => JSON.parse(dataOf(frame))),
  })
}

export async function logIn(server: GatewayServer, username: string, more = {}) {
  const peer = await dial(server)
  const me = await peer.ask('login', { username, password: PASSWORD, protocol: 6, ...more })
  return Object.assign(peer, { me })
}

export const connect: ConnectPeer = async (server, name) => {
  await server.addUser(name)
  const peer = await logIn(server, name)
  return {
    say: async (msg) => void peer.tell('sendRoomMessage', { room: 'general', msg }),
    heard: async (text) => void (await peer.told('showRoomMessage', (m) => m.msg.includes(text))),
  }
}
