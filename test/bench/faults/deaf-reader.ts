import { once } from 'node:events'
import { setTimeout as delay } from 'node:timers/promises'
import { WebSocket } from 'ws'
import { SOCKET_PATH } from '../../../protocol/envelope'
import { limits } from '../../../protocol/limits'
import { PASSWORD } from '../fill'
import type { Ask } from '../served'

const BALLAST_MESSAGES = 30
const PAGE_BYTES = BALLAST_MESSAGES * limits.message_characters

export interface DeafReader {
  token: string
  /** A conversation of long messages. */
  channel_id: string
}

export async function prepareDeafReader(
  ask: Ask,
  login: string,
  otherId: string,
): Promise<DeafReader> {
  const { token } = await ask('auth.login', { login, password: PASSWORD })
  const { channel } = await ask('dm.open', { user_id: otherId, encrypted: false })
  const text = 'x'.repeat(limits.message_characters)
  for (let count = 0; count < BALLAST_MESSAGES; count++)
    await ask('message.send', { channel_id: channel.id, client_id: `ballast-${count}`, text })
  return { token, channel_id: channel.id }
}

/** Follows the chat and asks for history without reading a byte, until the server hangs up. */
export async function neverRead(url: string, { token, channel_id }: DeafReader): Promise<void> {
  const ws = new WebSocket(url.replace(/^http/, 'ws') + SOCKET_PATH)
  await once(ws, 'open')
  ws.on('error', () => undefined).pause()
  let dropped = false
  const send = (type: string, payload: object): void =>
    ws.send(JSON.stringify({ type, payload }), (error) => (dropped ||= Boolean(error)))

  send('auth.resume', { token })
  send('sync.start', {})
  // The kernel's buffers take some megabytes before the server has to hold any.
  for (let asked = 0; asked < 1.5 * limits.unsent_bytes; asked += PAGE_BYTES)
    send('message.list', { channel_id })
  // Only a write can tell it that the socket is gone. Each also keeps the heartbeat from ending it.
  const deadline = performance.now() + 30_000
  while (!dropped && performance.now() < deadline) {
    send('ping', {})
    await delay(20)
  }
  ws.terminate()
  if (!dropped) throw new Error('The server kept a reader that never reads.')
}
