import { once } from 'node:events'
import { createServer } from 'node:http'
import { expect, it, onTestFinished } from 'vitest'
import { browseDirectory } from '../../client/finding'
import { dial } from '../../node/dial'
import { parseLink } from '../../protocol/links'
import { startTestServer } from '../support/server'

async function directory(options = {}) {
  const server = await startTestServer({ name: 'Atlas', tls: true, ...options })
  const ada = await server.join('Ada', 'owner')
  await ada.request('directory.configure', { enabled: true })
  const { key, secret } = await ada.request('directory.create_key', { label: 'Chess' })
  const { address } = await ada.request('directory.settings', {})
  const listed = async () => (await browseDirectory(dial, address)).servers
  return { server, ada, key, secret, address, listed }
}

async function chessClub(options = {}) {
  const server = await startTestServer({ name: 'Chess Club', tls: true, ...options })
  const bo = await server.join('Bo', 'owner')
  const listing = async () => (await bo.request('directory.settings', {})).listing
  return { server, bo, listing }
}

/** Stands where a directory or a listed server should be, and notes what it is asked. */
async function standIn(answer) {
  const asked = []
  const server = createServer((request, response) => {
    asked.push(request.url)
    answer(response)
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  onTestFinished(() => void server.close())
  return { url: `http://127.0.0.1:${server.address().port}`, asked }
}

it('lists a server that registers, with its pin, until it withdraws', async () => {
  const { ada, secret, address, listed } = await directory()
  const { server, bo, listing } = await chessClub()
  const register = (more) => bo.refusal('directory.register', { listing: { address, ...more } })
  expect((await register({ key: 'mistyped' })).field).toBe('listing.key')
  const otherPin = address.replace(/pin=.*/, `pin=${server.running.pin}`)
  expect((await register({ key: secret, address: otherPin })).message).toContain('sent nothing')
  const noPin = address.replace(/\?.*/, '')
  expect((await register({ key: secret, address: noPin })).message).toContain('not trusted')
  expect([await listing(), await listed()]).toEqual([null, []])

  await bo.request('directory.register', { listing: { address, key: secret } })
  await bo.request('directory.register', { listing: { address, capacity: 40 } })
  expect((await register({ address: otherPin })).field).toBe('listing.key')
  const [entry] = await listed()
  expect(entry).toMatchObject({ name: 'Chess Club', users: 1, capacity: 40, joining: 'invite' })
  expect(parseLink(entry.link)).toEqual({ url: server.url, pin: server.running.pin, ticket: null })
  expect(await listing()).toMatchObject({ address, fixed: false, outcome: { failure: null } })
  await ada.request('audit.list', {})
  await bo.request('audit.list', {})
  await ada.request('directory.settings', {})
  expect(JSON.stringify([bo.received, ada.received.slice(-2), server.logs])).not.toContain(secret)

  await bo.request('directory.register', { listing: null })
  expect(await listed()).toEqual([])
  await ada.request('directory.configure', { enabled: false })
  await expect(listed()).rejects.toThrow('not a directory')
})

it('reports on a timer, drops a server that falls silent, and says when a key is revoked', async () => {
  const limits = { directory_report_ms: 50, directory_expiry_ms: 600 }
  const { ada, key, secret, address, listed } = await directory({ limits, rateLimit: false })
  const { url, pin } = parseLink(address)
  const chess = await chessClub({ limits, directory: { url, pin, key: secret, capacity: null } })
  await chess.bo.request('server.update', { name: 'Go Club' })
  await expect.poll(listed, { timeout: 5000 }).toMatchObject([{ name: 'Go Club', users: 1 }])
  expect((await chess.bo.refusal('directory.register', { listing: null })).code).toBe('conflict')

  await chess.server.stop()
  await expect.poll(listed, { timeout: 5000 }).toEqual([])
  await chess.server.start()
  await expect.poll(listed, { timeout: 5000 }).toHaveLength(1)
  await ada.request('directory.revoke_key', { key_id: key.id })
  expect(await listed()).toEqual([])
  const bo = await chess.server.signIn('Bo')
  const failure = async () => (await bo.request('directory.settings', {})).listing.outcome.failure
  await expect.poll(failure, { timeout: 5000 }).toContain('revoked')
})

it('follows no redirect, and reads no endless answer', async () => {
  const { bo } = await chessClub()
  const moved = await standIn((response) => response.writeHead(307, { location: '/new' }).end())
  const wordy = await standIn((response) => response.write(' '.repeat(20_000)))
  for (const { url, asked } of [moved, wordy]) {
    const refusal = await bo.refusal('directory.register', { listing: { address: url, key: 'k' } })
    expect(refusal.message).toContain('not as a directory')
    expect(asked).toEqual(['/api/v1/messages'])
  }
})

it('takes a bare address only, and never contacts it', async () => {
  const { server, secret, listed } = await directory()
  const { url, asked } = await standIn((response) => response.end())
  const stranger = await server.connect()
  const report = { key: secret, name: 'Club', url, pin: null, users: 0 }
  for (const wrong of [`${url}/reset/abc`, `${url}/#token=a.b.c`, `${url}?pin=x`, 'club']) {
    expect((await stranger.refusal('directory.report', { ...report, url: wrong })).field).toBe(
      'url',
    )
  }
  await stranger.request('directory.report', report)
  expect(await listed()).toMatchObject([{ name: 'Club' }])
  expect(asked).toEqual([])
})
