import { expect, it } from 'vitest'
import { GATEWAY_NAMES } from '../../../protocol/text/gateways'
import { parlorServe } from '../../support/cli'
import { startGateways, TcpPeer, type ChatPeer } from '../../support/gateways'
import { eventually, install } from '../../support/installation'
import { connect as originchats } from '../../support/peers/originchats'
import { connect as room } from '../../support/peers/room'
import { connect as signalr } from '../../support/peers/signalr'
import { connect as skynet } from '../../support/peers/skynet'
import { connect as snek } from '../../support/peers/snek'
import { connect as sockchat } from '../../support/peers/sockchat'
import { connect as socketchat } from '../../support/peers/socketchat'
import { connect as ticktalk } from '../../support/peers/ticktalk'
import { connect as tracker } from '../../support/peers/tracker'
import { connect as venueless } from '../../support/peers/venueless'
import { temporaryFolder } from '../../support/server'

/** `hub` and `sockscape` have no channels. */
const CHATS = {
  socketchat,
  sockchat,
  originchats,
  venueless,
  snek,
  room,
  skynet,
  tracker,
  ticktalk,
  signalr,
}

const awkward = (name: string) => `from ${name}:\ttab\ffeed\nline <b>tag</b> **bold** ${name} ends`

it('carries a message from each chat gateway to all the others, and to and from the app', async () => {
  const server = await startGateways(GATEWAY_NAMES, { rateLimit: false })
  await server.addUser('Ann')
  const app = await install(server, 'Ann')
  await app.until('online')
  const peers = new Map<string, ChatPeer>()
  for (const [name, connect] of Object.entries(CHATS))
    peers.set(name, await connect(server, `${name}fan`))

  // The end comes last, so a frame that broke on the way would not hold it.
  const reachesAllBut = async (sender: string) => {
    for (const [name, peer] of peers) {
      if (name === sender) continue
      await peer
        .heard(`${sender} ends`)
        .catch((error) => expect.fail(`From ${sender} to ${name}: ${error.message}`))
    }
  }
  for (const [name, peer] of peers) {
    await peer.say(awkward(name))
    await reachesAllBut(name)
  }
  await app.client.outbox.add({ channel_id: app.general, text: awkward('the app') })
  await reachesAllBut('the app')

  // A protocol whose frames are cut at tabs or line ends sends spaces in their place.
  const spaced = (text: string) => text.replace(/\s+/g, ' ')
  await eventually(async () => (await app.texts()).map(spaced)).toEqual(
    [...peers.keys(), 'the app'].map(awkward).map(spaced),
  )
  expect(await app.texts()).toContain(awkward('room'))
  expect(server.logs.join()).not.toContain('failed')
})

it('starts all of them from the command line, and says where each listens', async () => {
  const flags = GATEWAY_NAMES.flatMap((name) => ['--gateway', `${name}=0`])
  const run = await parlorServe(temporaryFolder(), flags)
  const lines = run.stdout.split('\n').slice(0, 13)
  expect(lines.map((line) => line.replace(/:\d+$/, ':PORT'))).toEqual([
    ...GATEWAY_NAMES.map((name) => `Gateway ${name} on 127.0.0.1:PORT`),
    'Listening on http://127.0.0.1:PORT',
  ])
  const ports = new Set(lines.map((line) => Number(line.split(':').at(-1))))
  expect(ports.size).toBe(13)
  for (const port of ports) await TcpPeer.open(port)
  run.child.kill('SIGTERM')
  expect(await run.exited).toBe(0)
})
