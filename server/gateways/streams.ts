import type { Socket } from 'node:net'
import { addressKey } from '../transport/admission'
import { looksLikeHttp } from './origins'
import { Peer, type Manner, type Talk } from './peer'
import type { Site } from './site'

const LINGER_MS = 2000

export interface StreamService extends Manner {
  accept: (peer: Peer) => Talk
}

/** A TCP connection, with or without TLS, or one to a local socket. */
export function streamPeer(site: Site, stream: Socket, service: StreamService): Peer {
  const remote = {
    address: addressKey(stream.remoteAddress ?? '127.0.0.1'),
    host: (stream.localAddress ?? '127.0.0.1').replace(/^::ffff:(?=\d+\.)/i, ''),
  }
  const peer = new Peer(
    site,
    {
      send: (data) => void (stream.writable && stream.write(data)),
      unsent: () => stream.writableLength,
      // Closing with unread bytes resets a connection, and the last answer would be lost.
      end: () => void stream.end().setTimeout(LINGER_MS, () => stream.destroy()),
      cut: () => void stream.destroy(),
      regulate: (reading) => void (reading ? stream.resume() : stream.pause()),
    },
    remote,
    service,
  )
  let first = true
  stream.setNoDelay(true).setKeepAlive(true, site.around.services.limits.heartbeat_ms)
  stream.on('data', (chunk: Buffer) => {
    if (first && looksLikeHttp(chunk)) stream.destroy()
    else if (!stream.destroyed) peer.take(chunk, false)
    first = false
  })
  stream.on('error', () => stream.destroy())
  stream.on('end', () => peer.hangUp(true)).on('close', () => peer.hangUp(false))
  stream.once('finish', () => setTimeout(() => stream.destroy(), LINGER_MS).unref())
  peer.begin(service.accept)
  return peer
}
