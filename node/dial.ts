import { WebSocket } from 'ws'
import type { Dial } from '../client/socket'
import { SOCKET_PATH } from '../protocol/envelope'
import { explain, openStream } from './stream'

/** Room for a full page of history in which every message is as long as it can be. */
const LARGEST_FRAME = 128 * 1024 * 1024

export const dial: Dial = (address, listener) => {
  const { host } = new URL(address.url)
  let socket: WebSocket | null = null
  let closed = false

  function finish(error?: Error): void {
    if (closed) return
    closed = true
    listener.closed(error && explain(error, host))
  }

  const stream = openStream(address, () => {
    socket = new WebSocket(address.url.replace(/^http/, 'ws') + SOCKET_PATH, {
      createConnection: () => stream,
      maxPayload: LARGEST_FRAME,
      perMessageDeflate: false,
    })
    socket.on('open', () => stream.on('data', () => listener.activity()))
    socket.on('message', (data: Buffer, binary) => binary || listener.frame(data.toString()))
    socket.on('error', finish)
    socket.on('close', () => finish())
  })
  stream.on('error', finish)
  stream.on('close', () => socket ?? finish())

  return {
    send: (text) => socket?.send(text),
    close: () => (socket ? socket.close(1000) : void stream.destroy()),
    abort: () => void stream.destroy(),
  }
}
