import { join } from 'node:path'
import { ROOT } from './support/app'
import { expect, needs, test as base } from './support/fixtures'
import { Internet } from './support/internet'
import { likeness, listen, synthesise, wearHeadphones } from './support/speech'

const PORT = 7275
const RELAYED = '192.0.0.8'

const test = base.extend({
  internet: async ({ folder }, use) => {
    needs('desk', 'nft', 'socat', 'turnserver')
    const internet = new Internet(folder)
    await internet.open()
    await use(internet)
    internet.close()
  },

  speech: async ({ folder }, use) => {
    needs('espeak-ng', 'sox')
    const says = (name, text, voice) => synthesise(join(folder, `${name}.wav`), text, voice)
    await use({
      Ann: says('ann', 'Good evening. Is anyone, by any chance, bringing cake? Yes!', 'en+f3'),
      Bo: says('bo', 'No. Wait. Unfortunately the neighbourhood bakery was closed.', 'en+m3'),
    })
  },
})

/** Notes the page's connections, and every candidate that the other side tells it. */
function watchConnections({ page }) {
  return page.evaluate(() => {
    const { prototype } = RTCPeerConnection
    const { addIceCandidate, setRemoteDescription } = prototype
    window.connections = new Set()
    window.told = []
    prototype.addIceCandidate = function (candidate) {
      window.told.push(candidate.candidate)
      return addIceCandidate.call(this, candidate)
    }
    prototype.setRemoteDescription = function (description) {
      window.connections.add(this)
      window.told.push(...(description.sdp.match(/candidate:.*/g) ?? []))
      return setRemoteDescription.call(this, description)
    }
  })
}

/** Both ends of the route that carries the sound, or null while there is none. */
function routeOf({ page }) {
  return page.evaluate(async () => {
    const live = [...window.connections].findLast((one) => one.connectionState === 'connected')
    if (!live) return null
    const report = await live.getStats()
    const transport = [...report.values()].find((one) => one.selectedCandidatePairId)
    const pair = report.get(transport.selectedCandidatePairId)
    const [local, remote] = [pair.localCandidateId, pair.remoteCandidateId].map((id) =>
      report.get(id),
    )
    return { relayedOver: local.relayProtocol ?? null, from: local.address, to: remote.address }
  })
}

function send({ page }, name, params) {
  return page.evaluate((call) => window.parlor.send(call.name, call.params), { name, params })
}

async function expectSpeech(ann, bo, speech) {
  const hears = async (listener, speaker) => {
    await expect(listener.call).toHaveAttribute('data-state', 'live')
    await expect(async () => {
      const heard = await listen(listener.page, 3)
      const found = likeness(heard, speech[speaker.name])
      expect(found).toBeGreaterThan(0.7)
      expect(likeness(heard, speech[listener.name])).toBeLessThan(found - 0.1)
    }).toPass({ timeout: 30_000, intervals: [100] })
  }
  await Promise.all([hears(ann, bo), hears(bo, ann)])
}

async function call(ann, bo) {
  await ann.button('Call Bo').click()
  await bo.button('Accept').click()
}

async function hangUp(ann, bo) {
  await ann.button('Hang up').click()
  for (const app of [ann, bo]) await expect(app.call).toBeHidden()
}

async function expectRelayShown(...apps) {
  for (const { call } of apps) await expect(call.locator('[data-route=relay]')).toBeVisible()
}

test('speech gets through home routers, a firewall, coturn and a move @realtime', async ({
  internet,
  launch,
  folder,
  speech,
}) => {
  test.slow()
  const [annHome, boHome, serverHome] = [
    await internet.home(),
    await internet.home(),
    await internet.home(),
  ]
  serverHome.forward('tcp', PORT)
  serverHome.forward('udp', PORT)
  async function serve(...more) {
    const server = serverHome.computer.start(
      ...[process.execPath, join(ROOT, 'out/server/parlor.cjs'), 'serve', '--host', '0.0.0.0'],
      ...['--data', join(folder, 'server'), '--invite', ...more],
      ...['--public-url', `https://${serverHome.outside}:${PORT}`],
    )
    await expect.poll(() => server.output).toMatch(/parlor:\/\/\S+\n/)
    return { server, link: /parlor:\/\/\S+/.exec(server.output)[0] }
  }
  const [{ server, link }, ann, bo] = await Promise.all([
    serve(),
    launch('Ann', { ...internet.appAt(annHome), microphone: speech.Ann.file }),
    launch('Bo', { ...internet.appAt(boHome), microphone: speech.Bo.file }),
  ])
  await wearHeadphones(ann, bo)
  await ann.join(link)
  await bo.join(await ann.inviteLink())
  await Promise.all([ann, bo].map(watchConnections))
  await ann.openDirect('Bo')

  await test.step('between two symmetric NATs, with the server behind a third', async () => {
    await call(ann, bo)
    await expectSpeech(ann, bo, speech)
    await expectRelayShown(ann, bo)
    expect(await routeOf(bo)).toEqual({ relayedOver: 'udp', from: RELAYED, to: RELAYED })
    expect(await ann.page.evaluate(() => window.told.join())).toContain(boHome.outside)
  })

  await test.step('across a change of address in mid-call', async () => {
    boHome.moveTo(20)
    const told = () => ann.page.evaluate(() => window.told.join())
    await expect.poll(told, { timeout: 30_000 }).toContain(boHome.outside)
    await expectSpeech(ann, bo, speech)
    await hangUp(ann, bo)
  })

  await test.step('with UDP blocked', async () => {
    for (const home of [annHome, boHome]) home.blockUdp(true)
    await call(ann, bo)
    await expectSpeech(ann, bo, speech)
    for (const app of [ann, bo]) expect(await routeOf(app)).toMatchObject({ relayedOver: 'tcp' })
    await hangUp(ann, bo)
  })

  await test.step('in a voice channel, one with UDP and one without', async () => {
    annHome.blockUdp(false)
    serverHome.forward('udp', PORT + 1)
    const { value } = await send(ann, 'app.load', {})
    await send(ann, 'account.request', {
      account_id: value.accounts[0].id,
      method: 'channel.create',
      params: { name: 'porch', voice: true },
    })
    for (const app of [ann, bo]) await app.button('Join porch').click()
    await expectSpeech(ann, bo, speech)
    expect(await routeOf(ann)).toMatchObject({ relayedOver: null, to: serverHome.outside })
    expect(await routeOf(bo)).toMatchObject({ relayedOver: 'tcp' })
    for (const app of [ann, bo]) await app.button('Hang up').click()
    boHome.blockUdp(false)
  })

  await test.step('through coturn', async () => {
    const { address, backbone } = internet
    backbone.start(
      ...['turnserver', '-n', '--no-cli', '--no-tls', '--no-dtls', '--realm=example.org'],
      ...[`--listening-ip=${address}`, `--relay-ip=${address}`, '--log-file=stdout'],
      ...['--use-auth-secret', '--static-auth-secret=shared'],
      ...[`--db=${join(folder, 'turn.db')}`, `--pidfile=${join(folder, 'turn.pid')}`],
    )
    server.kill()
    await expect.poll(() => server.exitCode).toBe(0)
    await serve('--turn-urls', `turn:${address}:3478`, '--turn-secret', 'shared')
    await ann.openDirect('Bo')
    await ann.say('Are you back?')
    await bo.openDirect('Ann')
    await expect(bo.message('Are you back?')).toBeVisible()
    await call(ann, bo)
    await expectSpeech(ann, bo, speech)
    await expectRelayShown(ann, bo)
    expect(Object.values(await routeOf(bo))).toContain(address)
    await hangUp(ann, bo)
  })
})

test('a host who hides her address gives away none, and is heard @realtime', async ({
  pair,
  speech,
}) => {
  const { ann, bo } = await pair({ microphone: speech.Ann.file }, { microphone: speech.Bo.file })
  await wearHeadphones(ann, bo)
  await Promise.all([ann, bo].map(watchConnections))
  await send(ann, 'settings.update', { hide_address: true })
  await ann.openDirect('Bo')
  await call(ann, bo)
  await expectSpeech(ann, bo, speech)
  await expectRelayShown(ann, bo)

  const told = await bo.page.evaluate(() => window.told)
  expect(told).not.toEqual([])
  for (const candidate of told) {
    expect(candidate).toContain(' typ relay')
    expect(candidate).not.toContain(process.env.PARLOR_TEST_ADDRESS)
  }
  await hangUp(ann, bo)
})
