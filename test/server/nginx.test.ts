import { once } from 'node:events'
import { readFileSync } from 'node:fs'
import { createServer, type IncomingMessage, type Server } from 'node:http'
import { request, type RequestOptions } from 'node:https'
import { connect, type AddressInfo } from 'node:net'
import { join } from 'node:path'
import { json, text } from 'node:stream/consumers'
import { beforeEach, describe, expect, it, onTestFinished, vi } from 'vitest'
import { MESSAGES_PATH } from '../../protocol/envelope'
import { parseLink } from '../../protocol/links'
import { launch } from '../support/cli'
import { PASSWORD, RawSocket, signInAt, startTestServer, temporaryFolder } from '../support/server'
import { whyUnavailable } from '../support/system'
import { signedCertificate } from './authority'
import { putFiles } from './folders'

const SITE = readFileSync(new URL('../../deploy/nginx.conf', import.meta.url), 'utf8')

// Debian keeps nginx off the path of ordinary users.
process.env.PATH += ':/usr/sbin'

beforeEach(({ skip }) => {
  const reason = whyUnavailable('linux', 'nginx')
  if (reason) skip(reason)
})

async function portOf(server: Server) {
  await once(server.listen(0, '127.0.0.1'), 'listening')
  return (server.address() as AddressInfo).port
}

async function freePort() {
  const server = createServer()
  return portOf(server).finally(() => server.close())
}

/** Runs the shipped site on loopback, and gives the authority that signed its certificate. */
async function startNginx(port: number, upstream: number, prefix = '') {
  const folder = temporaryFolder()
  const { ca, cert, key } = await signedCertificate()
  const site = SITE.replace('listen 443', `listen 127.0.0.1:${port}`)
    .replace('listen [::]:443', `listen 127.0.0.9:${port}`)
    .replaceAll('/etc/letsencrypt/live/chat.example.org', folder)
    .replace('chat.example.org', '127.0.0.1')
    .replace(':7275', `:${upstream}`)
    .replace('location / {', `location ${prefix}/ {`)
  const temporary = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map(
    (kind) => `${kind}_temp_path ${kind};`,
  )
  // The short timeout stands for nginx's usual minute, which the site has to override.
  const main = `daemon off; master_process off; pid nginx.pid; error_log stderr; events {}
    http { access_log off; proxy_read_timeout 300ms; ${temporary.join(' ')} include site.conf; }`
  putFiles(folder, {
    'fullchain.pem': cert,
    'privkey.pem': key,
    'site.conf': site,
    'main.conf': main,
  })
  const run = launch(['nginx', '-e', 'stderr', '-p', folder, '-c', join(folder, 'main.conf')])
  await vi.waitFor(async () => {
    expect(run.stderr).toBe('')
    const probe = connect(port, '127.0.0.1')
    await once(probe, 'connect').finally(() => probe.destroy())
  }, 10_000)
  return ca
}

async function scene(prefix = '', limits = {}) {
  const port = await freePort()
  const url = `https://127.0.0.1:${port}${prefix}`
  const server = await startTestServer({ behindProxy: true, publicUrl: url, limits })
  await server.addUser('Ada', 'owner')
  return { url, ca: await startNginx(port, server.running.port, prefix) }
}

async function post(url: string, options: RequestOptions, type: string, payload: object) {
  const sent = request(url + MESSAGES_PATH, { method: 'POST', ...options })
  const [response] = await once(
    sent.end(JSON.stringify({ type, request_id: '1', payload })),
    'response',
  )
  return ((await json(response)) as { payload: Record<string, string> }).payload
}

describe.each(['', '/chat'])('at "%s/"', (prefix) => {
  it('signs in and chats by socket and by HTTP, and makes links with the public address', async () => {
    const { url, ca } = await scene(prefix)
    const ada = await signInAt(url, 'Ada', { ca, origin: new URL(url).origin })
    const { token } = await post(url, { ca }, 'auth.login', { login: 'Ada', password: PASSWORD })
    const headers = { authorization: `Bearer ${token}` }
    const send = { channel_id: ada.general, client_id: '1', text: 'by HTTP' }
    await post(url, { ca, headers }, 'message.send', send)
    expect((await ada.next('message.created')).message.text).toBe('by HTTP')
    await ada.say('by socket')
    expect(
      await post(url, { ca, headers }, 'message.list', { channel_id: ada.general }),
    ).toMatchObject({
      messages: [{ text: 'by HTTP' }, { text: 'by socket' }],
    })
    const { invite } = await ada.request('invite.create', {})
    expect(parseLink(invite.link)).toMatchObject({ url, pin: null })
  })
})

it('counts connections by each client’s own address', async () => {
  const { url, ca } = await scene('', { connections_per_address: 1 })
  const from = (localAddress: string, headers = {}) =>
    RawSocket.open(url, { ca, localAddress, headers })
  await from('127.0.0.2')
  await from('127.0.0.3')
  await expect(from('127.0.0.2', { 'x-forwarded-for': '127.0.0.4' })).rejects.toThrow('429')
})

it('keeps a quiet socket open from one ping to the next', async () => {
  const { url, ca } = await scene('', { heartbeat_ms: 1000 })
  const ada = await signInAt(url, 'Ada', { ca })
  for (let pings = 0; pings < 2; pings++) await once(ada.ws, 'ping')
  expect((await ada.say('still here')).seq).toBe(1)
})

it('passes on a body of 200 MB as it arrives', async () => {
  const upstream = createServer((incoming, response) => {
    let bytes = 0
    incoming.on('data', (chunk: Buffer) => (bytes += chunk.length))
    incoming.on('end', () => response.end(`${bytes}`))
  })
  onTestFinished(() => void upstream.close())
  const port = await freePort()
  const ca = await startNginx(port, await portOf(upstream))

  const megabyte = Buffer.alloc(2 ** 20)
  const headers = { 'content-length': 200 * megabyte.length }
  const upload = request(`https://127.0.0.1:${port}/`, { method: 'POST', ca, headers })
  upload.write(megabyte)
  await once(upstream, 'request')
  for (let sent = 1; sent < 200; sent++) upload.write(megabyte)
  const [response] = (await once(upload.end(), 'response')) as [IncomingMessage]
  expect(await text(response)).toBe(`${200 * megabyte.length}`)
})
