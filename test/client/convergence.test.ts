import fc from 'fast-check'
import { expect, it } from 'vitest'
import { fromSnapshot } from '../../client/state'
import { ParlorError } from '../../protocol/errors'
import { eventually, install } from '../support/installation'
import { startTestServer } from '../support/server'

const NAMES = ['Ann', 'Bo', 'Cy']

/**
 * Everything that can change what a snapshot says. A feature that adds state adds its steps here.
 * Each takes the acting app, one of the channels that it sees, and some other user.
 */
const steps = {
  send: ({ app, channel, n }) =>
    app.client.outbox.add({ channel_id: channel.id, text: `Message ${n}` }),
  read: ({ app, channel, n }) => app.client.markers.mark(channel.id, n % 8),
  createPublic: ({ ask, n }) => ask('channel.create', { name: `open ${n}` }),
  createPrivate: ({ ask, n }) => ask('channel.create', { name: `shut ${n}`, kind: 'private' }),
  rename: ({ ask, channel_id, n }) => ask('channel.update', { channel_id, name: `new ${n}` }),
  describe: ({ ask, channel_id, n }) => ask('channel.update', { channel_id, description: `${n}` }),
  join: ({ ask, channel_id }) => ask('channel.join', { channel_id }),
  invite: ({ ask, channel_id, user_id }) => ask('channel.invite', { channel_id, user_id }),
  leave: ({ ask, channel_id }) => ask('channel.leave', { channel_id }),
  remove: ({ ask, channel_id }) => ask('channel.delete', { channel_id }),
  openDirect: ({ ask, user_id }) => ask('dm.open', { user_id }),
  renameServer: ({ ask, n }) => ask('server.update', { name: `Club ${n}` }),
  register: ({ server, n }) => server.addUser(`Newcomer ${n}`),
  call: ({ app, user_id }) => app.client.calls.start(user_id),
  answer: ({ app }) => app.client.calls.accept(),
  endCall: ({ app }) => app.client.calls.end(false),
  disconnect: ({ app }) => app.goOffline(),
  reconnect: ({ app }) => app.goOnline(),
  restartApp: async ({ app }) => (await app.restart(), app.goOnline()),
}

const step = fc.record({
  name: fc.constantFrom(...Object.keys(steps), 'send', 'send', 'invite', 'reconnect', 'reconnect'),
  pick: fc.array(fc.noBias(fc.nat(1000)), { minLength: 3, maxLength: 3 }),
  /** Unawaited steps overlap, and so share commits and race with snapshots. */
  awaited: fc.boolean(),
})

const CHANGES_CONNECTION = ['disconnect', 'reconnect', 'restartApp']

it.each([1, 2, 3, 4, 5, 6])(
  'ends with snapshot plus events equal to a fresh snapshot, in state and in history (seed %i)',
  async (seed) => {
    // A short catch-up makes some reconnects resume and others start afresh.
    const server = await startTestServer({ rateLimit: false, limits: { catch_up_messages: 4 } })
    for (const name of NAMES) await server.addUser(name, name === 'Ann' ? 'owner' : 'member')
    const logins = [...NAMES, 'Ann']
    const apps = await Promise.all(logins.map((name) => install(server, name)))
    const witnesses = await Promise.all(NAMES.map((name) => server.signIn(name)))
    // This one never reconnects, so nothing but events brings it to the end.
    apps.push(await install(server, 'Bo'))
    logins.push('Bo')

    const running = []
    for (const [n, { name, pick, awaited }] of fc.sample(step, { seed, numRuns: 200 }).entries()) {
      const app = apps[pick[0] % 4]
      const choose = (from, index) => Object.values(from)[index % Object.keys(from).length]
      const channel = choose(app.view.channels, pick[1])
      const user_id = choose(witnesses, pick[2]).id
      const context = {
        server,
        app,
        ask: app.client.request,
        channel,
        channel_id: channel.id,
        user_id,
        n,
      }
      const done = (async () => steps[name](context))().catch((error) => {
        if (!(error instanceof ParlorError) || error.code === 'internal') throw error
      })
      running.push(done)
      if (awaited || CHANGES_CONNECTION.includes(name)) await done
    }
    await Promise.all(running)
    for (const app of apps) await app.goOnline()
    for (const app of apps) app.client.calls.end(false)
    for (const app of apps) {
      await eventually(() => app.view.outbox.filter(({ failure }) => !failure)).toEqual([])
    }

    for (const [index, app] of apps.entries()) {
      const witness = witnesses[NAMES.indexOf(logins[index])]
      await expect
        .poll(async () => {
          const fresh = fromSnapshot(await witness.request('sync.start'))
          const held = Object.fromEntries(Object.keys(fresh).map((key) => [key, app.view[key]]))
          expect(held).toEqual(fresh)
          return true
        })
        .toBe(true)
      for (const { channel_id, last_seq } of Object.values(app.view.memberships)) {
        const params = { channel_id, before_seq: last_seq + 1, limit: 200 }
        const { messages } = await witness.request('message.list', params)
        expect((await app.client.history.page(channel_id, 200, last_seq + 1)).messages).toEqual(
          messages,
        )
      }
    }
    expect(Object.keys(apps[4].view.channels).length).toBeGreaterThan(1)
  },
  60_000,
)
