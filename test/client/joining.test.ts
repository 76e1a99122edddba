import { readdirSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { expect, it } from 'vitest'
import { startRelay } from '../support/relay'
import { eventually, install, Installation, linkTo } from '../support/installation'
import { PASSWORD, startTestServer } from '../support/server'

const form = { username: 'Ann', email: 'ann@example.org', password: PASSWORD }

it('makes the holder of the owner invite the owner, who names the server', async () => {
  const server = await startTestServer({ tls: true })
  const app = await new Installation().start()
  const { link } = await server.running.ownerInvite()
  expect(await app.commands['join.open']({ link })).toMatchObject({
    ticket: { kind: 'invite', role: 'owner' },
    known: null,
  })
  await app.commands['join.register']({ ...form, server_name: ' Book  Club ' })
  expect(app.view).toMatchObject({
    status: { state: 'online' },
    me: { role: 'owner' },
    server: { name: 'Book Club' },
  })
  expect(await app.commands['join.open']({ link })).toMatchObject({
    ticket: { kind: 'dead_invite' },
    known: { username: 'Ann', signed_in: true },
  })
})

it('shows the page no token', async () => {
  const server = await startTestServer()
  await server.addUser('Ann')
  const app = await install(server, 'Ann')
  const [token] = app.tokens.values()
  expect(token.length).toBeGreaterThan(20)
  expect(JSON.stringify([app.pushes, app.accounts.views()])).not.toContain(token)
})

it('refuses a certificate that is not the one in the link, and one that nobody vouches for', async () => {
  const [server, other] = [
    await startTestServer({ tls: true }),
    await startTestServer({ tls: true }),
  ]
  const app = await new Installation().start()
  await expect(
    app.commands['join.open']({ link: linkTo(other, server.running.port) }),
  ).rejects.toThrow(/not the one in its invite link/)
  await expect(app.commands['join.open']({ link: server.url })).rejects.toThrow(/is not trusted/)
})

it('says what is wrong with an address', async () => {
  const server = await startTestServer()
  const app = await new Installation().start()
  const open = (link) => app.commands['join.open']({ link })
  await expect(open(server.url.replace('http', 'https'))).rejects.toThrow(/does not speak TLS/)
  await expect(open(`${server.url}/elsewhere`)).rejects.toThrow(/HTTP 404/)
  await server.stop()
  await expect(open(server.url)).rejects.toThrow(/No server is running/)
})

it('refuses a changed certificate until the user signs in by a new link', async () => {
  const server = await startTestServer({ tls: true })
  await server.addUser('Ann')
  const app = await install(server, 'Ann')
  await server.stop()
  const { data } = server.options
  for (const name of readdirSync(data)) if (name.endsWith('.pem')) rmSync(join(data, name))
  await server.start()
  await app.client.outbox.add({ channel_id: app.general, text: 'waiting' })
  await eventually(() => app.view.status.failure?.code).toBe('certificate')

  const link = linkTo(server, app.network.port)
  const { known } = await app.commands['join.open']({ link })
  expect(known).toMatchObject({ signed_in: false, certificate_changed: true })
  expect(app.records[0].address.pin).not.toBe(server.running.pin)

  await app.signIn(link, 'Ann')
  expect(app.records).toHaveLength(1)
  await eventually(() => app.texts()).toEqual(['waiting'])
})

it('follows a server to a new address when the link has the same pin', async () => {
  const server = await startTestServer({ tls: true })
  await server.addUser('Ann')
  const app = await install(server, 'Ann')
  await app.goOffline()
  const moved = await startRelay(server.running.port)
  const { known } = await app.commands['join.open']({ link: linkTo(server, moved.port) })
  expect(known.signed_in).toBe(true)
  await app.until('online')
})

it('keeps its token from a different server at the old address', async () => {
  const server = await startTestServer()
  await server.addUser('Ann')
  const app = await install(server, 'Ann')
  await server.stop()
  await startTestServer({ port: server.options.port, name: 'Another' })
  await eventually(() => app.view.status.failure?.message).toMatch(/different server, “Another”/)
  expect(app.tokens.size).toBe(1)
})

it('removes a server: the token is revoked, and the cache is gone', async () => {
  const server = await startTestServer()
  await server.addUser('Ann')
  const app = await install(server, 'Ann')
  const [token] = app.tokens.values()
  await app.commands['account.remove']({ account_id: app.records[0].id })
  expect([app.records, readdirSync(app.folder)]).toEqual([[], []])
  await expect((await server.connect()).request('auth.resume', { token })).rejects.toThrow()
})
