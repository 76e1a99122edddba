import { spawn } from 'node:child_process'
import { randomUUID } from 'node:crypto'
import { once } from 'node:events'
import { join } from 'node:path'
import { expect } from '@playwright/test'
import { parseLink } from '../../../protocol/links'
import { RawSocket } from '../../support/raw-socket'
import { PASSWORD, ROOT } from './app'

/** `parlor serve` without rate limits, for filling a history. The first to join by `link` owns it. */
export async function serve(data, ...more) {
  const cli = join(ROOT, 'out', 'server', 'parlor.cjs')
  const flags = ['--data', data, '--port', '0', '--name', 'Book Club', '--no-rate-limit']
  const server = spawn(process.execPath, [cli, 'serve', ...flags, ...more], {
    stdio: ['ignore', 'pipe', 'ignore'],
  })
  let printed = ''
  server.stdout.on('data', (chunk) => (printed += chunk))
  await expect.poll(() => printed).toMatch(/parlor:\/\/\S+\n/)
  return {
    link: /parlor:\/\/\S+/.exec(printed)[0],
    stop: () => (server.kill(), once(server, 'exit')),
  }
}

/** A further member, with no window: a raw socket that has registered by an invite link. */
export async function joinAsBot(link, username) {
  const { url, ticket } = parseLink(link)
  const socket = await RawSocket.open(url, { rejectUnauthorized: false })
  const email = `${randomUUID()}@example.org`
  const account = { username, email, password: PASSWORD, invite: ticket.code }
  const { user } = await socket.request('auth.register', account)
  const general = (await socket.request('sync.start')).channels[0].id
  const say = async (text, more = {}) => {
    const params = { channel_id: general, client_id: randomUUID(), text, ...more }
    return (await socket.request('message.send', params)).message
  }
  return Object.assign(socket, { id: user.id, general, say })
}
