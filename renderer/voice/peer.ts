import SimplePeer from 'simple-peer'
import type { IceServer } from '../../protocol/calls'
import { parseSignal } from './signals'

export interface PeerOptions {
  initiator: boolean
  iceServers: IceServer[]
  microphone: MediaStream
  onSignal: (data: string) => void
  onVoice: (stream: MediaStream) => void
  onConnect: () => void
  onLost: () => void
}

export interface Peer {
  signal: (data: string) => void
  useMicrophone: (stream: MediaStream) => void
  /** After this, the peer reports nothing more. */
  close: () => void
}

export function openPeer(options: PeerOptions): Peer {
  const { initiator, iceServers, microphone } = options
  // Without our own list, even an empty one, simple-peer would contact Google and Twilio.
  const peer = new SimplePeer({ initiator, stream: microphone, config: { iceServers } })
  let [sending] = microphone.getAudioTracks()
  let closed = false

  function whileOpen<Args extends unknown[]>(
    listener: (...args: Args) => void,
  ): (...args: Args) => void {
    return (...args) => {
      if (!closed) listener(...args)
    }
  }

  peer.on(
    'signal',
    whileOpen((signal) => options.onSignal(JSON.stringify(signal))),
  )
  peer.on('stream', whileOpen(options.onVoice))
  peer.on('connect', whileOpen(options.onConnect))
  peer.on('error', whileOpen(options.onLost))
  peer.on('close', whileOpen(options.onLost))

  return {
    signal(data): void {
      const signal = parseSignal(data)
      if (!signal || peer.destroyed) return
      try {
        peer.signal(signal)
      } catch {
        // A malformed candidate throws, and the others may still connect.
      }
    },
    useMicrophone(stream): void {
      const [track] = stream.getAudioTracks()
      if (!sending || !track || peer.destroyed) return
      peer.replaceTrack(sending, track, microphone)
      sending = track
    },
    close(): void {
      closed = true
      peer.destroy()
    },
  }
}
