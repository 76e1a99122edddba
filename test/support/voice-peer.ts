import { Audio, PeerConnection, type Track } from 'node-datachannel'
import { forwarderSignal, MICROPHONE_MID, type ParticipantSignal } from '../../protocol/forwarding'
import { OPUS, readPacket, writePacket, type Packet } from '../../server/media/forwarding/rtp'
import type { RawSocket } from './raw-socket'

const SSRC = 42
const FRAME_SAMPLES = 960
/** 20 ms at 32 kbit/s. */
const FRAME_BYTES = 80

/** A participant of a voice channel without a browser, on loopback only. */
export class VoicePeer {
  /** By the speaker's tag: how many of their packets have arrived. */
  readonly heard = new Map<number, number>()
  readonly reports: Buffer[] = []
  private readonly peer = new PeerConnection('test', {
    iceServers: [],
    bindAddress: '127.0.0.1',
    disableAutoNegotiation: true,
  })
  private readonly tracks: Track[] = []
  private sequence = 65_530

  /** `tag` is the first byte of all that this peer says. */
  private constructor(readonly tag: number) {}

  /** The socket must have a seat. */
  static async connect(socket: RawSocket, tag: number): Promise<VoicePeer> {
    const send = (signal: ParticipantSignal) =>
      socket.request('voice.signal', { data: JSON.stringify(signal) })
    await send({ type: 'connect', attempt: `attempt-${tag}` })
    const { data } = await socket.next('voice.signal', (one) => one.data.includes('"offer"'))
    const offer = forwarderSignal.parse(JSON.parse(data))
    if (offer.type !== 'offer') throw new Error('That was no offer.')

    const voice = new VoicePeer(tag)
    const { peer, tracks } = voice
    const audio = new Audio(MICROPHONE_MID, 'SendOnly')
    audio.addOpusCodec(OPUS)
    audio.addSSRC(SSRC, 'voice')
    tracks.push(peer.addTrack(audio))
    tracks[0]!.onMessage((report) => void voice.reports.push(report))
    for (const [, mid] of offer.sdp.matchAll(/^a=mid:(s\d+)/gm)) {
      const slot = new Audio(mid!, 'RecvOnly')
      slot.addOpusCodec(OPUS)
      const track = peer.addTrack(slot)
      track.onMessage((bytes) => voice.hear(bytes))
      tracks.push(track)
    }
    const open = new Promise<void>((resolve, reject) => {
      tracks[0]!.onOpen(resolve)
      peer.onStateChange((state) => state === 'failed' && reject(new Error('No connection.')))
    })
    peer.setRemoteDescription(offer.sdp, 'offer')
    peer.setLocalDescription('answer')
    await send({ type: 'answer', sdp: peer.localDescription()!.sdp })
    peer.addRemoteCandidate(
      offer.candidates.find((one) => one.includes(' 127.0.0.1 '))!,
      MICROPHONE_MID,
    )
    await open
    return voice
  }

  count({ tag }: VoicePeer): number {
    return this.heard.get(tag) ?? 0
  }

  say(changes: Partial<Packet> = {}): void {
    const sequence = this.sequence++
    const payload = Buffer.alloc(FRAME_BYTES, this.tag)
    const timestamp = sequence * FRAME_SAMPLES
    const packet = { ssrc: SSRC, sequence, timestamp, marker: false, level: 25, payload }
    this.tracks[0]!.sendMessageBinary(writePacket({ ...packet, ...changes }))
  }

  close(): void {
    for (const track of this.tracks) track.close()
    this.peer.close()
  }

  private hear(bytes: Buffer): void {
    const tag = readPacket(bytes)?.payload[0]
    if (tag !== undefined) this.heard.set(tag, (this.heard.get(tag) ?? 0) + 1)
  }
}
