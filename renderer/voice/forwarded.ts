import type { IceServer } from '../../protocol/calls'
import type { ForwarderSignal, ParticipantSignal } from '../../protocol/forwarding'
import { tuneConnection, tuneSdp } from './tuning'

export interface ForwardedOptions {
  iceServers: IceServer[]
  relayOnly: boolean
  track: MediaStreamTrack | null
  send(data: string): void
  /** A stream is someone's from when they speak until another needs it. */
  hear(userId: string, stream: MediaStream | null): void
  changed(state: RTCPeerConnectionState): void
}

export interface Forwarded {
  connection: RTCPeerConnection
  signal(data: string): void
  setTrack(track: MediaStreamTrack | null): void
  close(): void
}

/** The one connection of a voice channel: the microphone goes up, and the speakers come down. */
export function connectForwarded(options: ForwardedOptions): Forwarded {
  const connection = new RTCPeerConnection({
    iceServers: options.iceServers,
    iceTransportPolicy: options.relayOnly ? 'relay' : 'all',
    bundlePolicy: 'max-bundle',
  })
  let streams: MediaStream[] = []
  let heard = new Map<string, MediaStream>()
  let holders: (string | null)[] = []
  let sender: RTCRtpSender | undefined
  let { track } = options

  const attempt = crypto.randomUUID()
  const send = (signal: ParticipantSignal): void => options.send(JSON.stringify(signal))
  const closed = (): boolean => connection.signalingState === 'closed'
  const fail = (): void => {
    if (!closed()) options.changed('failed')
  }

  function assign(): void {
    const before = heard
    heard = new Map()
    for (const [slot, userId] of holders.entries()) {
      const stream = streams[slot]
      if (userId && stream) heard.set(userId, stream)
    }
    for (const userId of before.keys()) if (!heard.has(userId)) options.hear(userId, null)
    for (const [userId, stream] of heard) {
      if (before.get(userId) !== stream) options.hear(userId, stream)
    }
  }

  async function answer(offer: string, candidates: string[]): Promise<void> {
    await connection.setRemoteDescription({ type: 'offer', sdp: tuneSdp(offer, 'forwarded') })
    const [microphone, ...slots] = connection.getTransceivers()
    if (!microphone) return fail()
    microphone.direction = 'sendonly'
    sender = microphone.sender
    streams = slots.map(({ receiver }) => new MediaStream([receiver.track]))
    await sender.replaceTrack(track)
    tuneConnection(connection)
    const sdp = tuneSdp((await connection.createAnswer()).sdp ?? '', 'forwarded')
    await connection.setLocalDescription({ type: 'answer', sdp })
    send({ type: 'answer', sdp })
    assign()
    // One address that is of no use here must not keep the other from being tried.
    await Promise.allSettled(
      candidates.map((candidate) => connection.addIceCandidate({ candidate, sdpMLineIndex: 0 })),
    )
  }

  async function follow(data: string): Promise<void> {
    const signal = JSON.parse(data) as ForwarderSignal
    if (signal.type === 'slots') {
      holders = signal.user_ids
      assign()
    } else if (signal.attempt === attempt) await answer(signal.sdp, signal.candidates)
  }

  connection.addEventListener('connectionstatechange', () =>
    options.changed(connection.connectionState),
  )
  send({ type: 'connect', attempt })
  return {
    connection,
    signal(data) {
      if (!closed()) follow(data).catch(fail)
    },
    setTrack(next) {
      track = next
      sender?.replaceTrack(next).catch(fail)
    },
    close() {
      connection.close()
      holders = []
      assign()
    },
  }
}
