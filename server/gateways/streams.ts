import type { Socket } from 'node:net'
import { isLoopback } from '../../protocol/links'
import { addressKey } from '../transport/admission'
import { bareHost, looksLikeHttp } from './origins'
import { Peer, type Manner, type Talk } from './peer'
import type { Site } from './site'

const LINGER_MS = 2000

export interface StreamService extends Manner {
  /** `ip` is the peer's whole address, of which `peer.address` may be only the network. */
  accept: (peer: Peer, ip: string) => Talk
}

function plainAddress(address = '127.0.0.1'): string {
  return address.replace(/^::ffff:(?=\d+\.)/i, '').replace(/%.*/, '')
}

/** A stream does not say what it dialled, and behind a router that is not the address that it reached. */
function dialled({ options: { publicUrl } }: Site, stream: Socket): string {
  const reached = plainAddress(stream.localAddress)
  return publicUrl && !isLoopback(reached) ? bareHost(publicUrl) : reached
}

/** A TCP connection, with or without TLS, or one to a local socket. */
export function streamPeer(site: Site, stream: Socket, service: StreamService): Peer {
  const remote = {
    address: addressKey(stream.remoteAddress ?? '127.0.0.1'),
    host: dialled(site, stream),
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
  peer.begin(() => service.accept(peer, plainAddress(stream.remoteAddress)))
  return peer
}
