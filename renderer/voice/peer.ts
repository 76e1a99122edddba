import SimplePeer, { type SignalData } from 'simple-peer'
import { watch } from 'vue'
import type { IceServer } from '../../protocol/calls'
import type { LinkPeer, PeerEvents } from './link'
import { parsePeerMessage, type PeerMessage, type Showing } from './signals'
import { tuneConnection, tuneSdp } from './tuning'

/** Time for a farewell to leave before the connection closes under it. */
const FAREWELL_MS = 300
/** In the order of their transceivers. */
const PICTURES = ['camera', 'screen'] as const

export interface Outgoing {
  voice: MediaStreamTrack | null
  camera: MediaStreamTrack | null
  screen: MediaStreamTrack | null
  muted: boolean
}

export interface Incoming {
  voice: MediaStream | null
  camera: MediaStream | null
  screen: MediaStream | null
  muted: boolean
}

export interface PeerOptions extends PeerEvents {
  initiator: boolean
  iceServers: IceServer[]
  relayOnly: boolean
  /** Watched for changes. */
  outgoing: () => Outgoing
  received: () => void
  hungUp: () => void
}

export interface Peer extends LinkPeer {
  connection: RTCPeerConnection
  incoming: () => Incoming
}

/**
 * One generation of a link. It starts with sound alone, which connects sooner. Pictures are
 * negotiated over its own data channel when either side first has one, and so need no server.
 * Null if the list of ICE servers is malformed.
 */
export function openPeer(options: PeerOptions): Peer | null {
  const { initiator, iceServers, relayOnly, outgoing } = options
  const peer = new SimplePeer({
    initiator,
    objectMode: true,
    // Without our own list, even an empty one, simple-peer would contact Google and Twilio.
    config: {
      iceServers,
      iceTransportPolicy: relayOnly ? 'relay' : 'all',
      bundlePolicy: 'max-bundle',
    },
    sdpTransform: (sdp: string) => tuneSdp(sdp, 'direct'),
  })
  const connection = (peer as unknown as { _pc: RTCPeerConnection | null })._pc
  if (!connection) {
    peer.on('error', () => undefined)
    return null
  }
  const streams = new Map<RTCRtpReceiver, MediaStream>()
  let theirs: Showing = { muted: false, camera: false, screen: false }
  let closed = false

  const transceivers = (kind: 'audio' | 'video'): RTCRtpTransceiver[] =>
    connection.getTransceivers().filter(({ receiver }) => receiver.track.kind === kind)

  function streamOf(kind: 'audio' | 'video', index: number): MediaStream | null {
    const receiver = transceivers(kind)[index]?.receiver
    return (receiver && streams.get(receiver)) ?? null
  }

  function tell(message: PeerMessage): boolean {
    try {
      if (!peer.connected) return false
      peer.send(JSON.stringify(message))
      return true
    } catch {
      return false
    }
  }

  function attach(transceiver: RTCRtpTransceiver | undefined, to: MediaStreamTrack | null): void {
    // This is refused only by a connection that has closed, which is reported by itself.
    if (transceiver?.sender.track !== to)
      transceiver?.sender.replaceTrack(to).catch(() => undefined)
  }

  function transmit(): void {
    if (closed || peer.destroyed) return
    const mine = outgoing()
    const wanted = PICTURES.some((name) => mine[name] !== null || theirs[name])
    if (initiator && wanted && peer.connected && transceivers('video').length === 0) {
      PICTURES.forEach(() => peer.addTransceiver('video'))
    }
    attach(transceivers('audio')[0], mine.voice)
    PICTURES.forEach((name, index) => attach(transceivers('video')[index], mine[name]))
    tell({ type: 'showing', muted: mine.muted, camera: !!mine.camera, screen: !!mine.screen })
  }

  function signal(data: SignalData): void {
    // A relay may refuse a private address, which would fail the peer before better ones arrive.
    if (relayOnly && data.type === 'candidate' && / typ host\b/.test(data.candidate.candidate))
      return
    try {
      if (!closed) peer.signal(data)
    } catch {
      // A malformed candidate throws, and the others may still connect.
    }
  }

  function hear(data: unknown): void {
    const message = closed ? null : parsePeerMessage(String(data))
    if (!message) return
    if (message.type === 'bye') return options.hungUp()
    if (message.type === 'signal') return signal(message.signal)
    const news = PICTURES.some((name) => message[name] && !theirs[name])
    theirs = message
    if (news) transmit()
    options.received()
  }

  const report: PeerEvents['changed'] = (state) => {
    if (!closed) options.changed(state)
  }

  const { voice } = outgoing()
  if (voice) connection.addTrack(voice, new MediaStream([voice]))
  else if (initiator) connection.addTransceiver('audio')
  tuneConnection(connection)

  // This comes before the answer is made, which therefore offers to send as well.
  connection.addEventListener('track', ({ track, receiver, transceiver }) => {
    if (closed) return
    transceiver.direction = 'sendrecv'
    streams.set(receiver, new MediaStream([track]))
    tuneConnection(connection)
    transmit()
    options.received()
  })
  // simple-peer's own `connect` waits for the data channel too, well after sound has begun.
  connection.addEventListener('connectionstatechange', () => {
    if (connection.connectionState === 'connected') report('connected')
    if (connection.connectionState === 'disconnected') report('interrupted')
  })
  peer.on('signal', (data) => {
    if (!closed && !tell({ type: 'signal', signal: data })) options.signal(data)
  })
  peer.on('connect', transmit)
  peer.on('data', hear)
  peer.on('error', () => report('closed'))
  peer.on('close', () => report('closed'))
  const stopWatching = watch(outgoing, transmit)

  return {
    connection,
    signal,
    incoming: () => ({
      voice: streamOf('audio', 0),
      camera: theirs.camera ? streamOf('video', 0) : null,
      screen: theirs.screen ? streamOf('video', 1) : null,
      muted: theirs.muted,
    }),
    close(farewell): void {
      closed = true
      stopWatching()
      if (!farewell || !tell({ type: 'bye' })) return void peer.destroy()
      for (const transceiver of connection.getTransceivers()) attach(transceiver, null)
      setTimeout(() => peer.destroy(), FAREWELL_MS)
    },
  }
}
