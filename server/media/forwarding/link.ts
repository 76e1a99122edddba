import type * as WebRtc from 'node-datachannel'
import { MICROPHONE_MID, slotMid } from '../../../protocol/forwarding'
import type { Limits } from '../../../protocol/limits'
import { Reception } from './reception'
import { LEVEL_EXTENSION, OPUS, readPacket, type Packet } from './rtp'
import { slotSsrc } from './stage'

export type Library = Pick<typeof WebRtc, 'PeerConnection' | 'Audio' | 'IceUdpMuxListener'>

const OPUS_PROFILE = 'minptime=10;useinbandfec=1;usedtx=1;maxaveragebitrate=40000'
const CANDIDATES = /^a=(candidate:|end-of-candidates).*\r?\n?/gm

export interface Site {
  library: Library
  bindAddress: string | undefined
  port: number
  limits: Limits
}

export interface LinkOptions extends Site {
  received(packet: Packet, now: number): void
  changed(connected: boolean): void
}

/** The WebRTC connection of one participant. It is negotiated once, whoever comes and goes. */
export class Link {
  readonly offer: string
  private readonly peer: WebRtc.PeerConnection
  private readonly microphone: WebRtc.Track
  private readonly slots: WebRtc.Track[]
  private readonly reception = new Reception()
  private state: 'waiting' | 'connected' | 'closed' = 'waiting'

  constructor(private readonly options: LinkOptions) {
    const { PeerConnection, Audio } = options.library
    const { bindAddress, port, limits } = options
    this.peer = new PeerConnection('participant', {
      ...(bindAddress && { bindAddress }),
      iceServers: [],
      enableIceUdpMux: true,
      portRangeBegin: port,
      portRangeEnd: port,
      disableAutoNegotiation: true,
    })
    const addTrack = (mid: string, ssrc?: number): WebRtc.Track => {
      const audio = new Audio(mid, ssrc ? 'SendOnly' : 'RecvOnly')
      audio.addOpusCodec(OPUS, OPUS_PROFILE)
      audio.parseSdpLine(`a=extmap:${LEVEL_EXTENSION} urn:ietf:params:rtp-hdrext:ssrc-audio-level`)
      if (ssrc) audio.addSSRC(ssrc, mid, mid, mid)
      return this.peer.addTrack(audio)
    }
    this.microphone = addTrack(MICROPHONE_MID)
    this.slots = Array.from({ length: limits.voice_speakers }, (_, slot) =>
      addTrack(slotMid(slot), slotSsrc(slot)),
    )
    this.microphone.onMessage((bytes) => this.receive(bytes))
    this.peer.onStateChange((state) => this.follow(state))
    try {
      this.peer.setLocalDescription('offer')
      // The library's own candidates would list every network that this computer is on.
      this.offer = this.peer
        .localDescription()!
        .sdp.replace(CANDIDATES, '')
        .replace(/^c=.*/gm, 'c=IN IP4 0.0.0.0')
    } catch (error) {
      this.close()
      throw error
    }
  }

  answer(sdp: string): void {
    // With candidates, a participant could have the server send packets to any address.
    const lines = sdp.split(/[\r\n]+/).filter((line) => !line.includes('candidate'))
    this.peer.setRemoteDescription(lines.join('\r\n'), 'answer')
  }

  send(slot: number, bytes: Buffer): void {
    this.sendOn(this.slots[slot]!, bytes)
  }

  close(): void {
    this.state = 'closed'
    for (const track of [this.microphone, ...this.slots]) track.close()
    this.peer.close()
  }

  private sendOn(track: WebRtc.Track, bytes: Buffer): void {
    if (this.state !== 'connected') return
    try {
      track.sendMessageBinary(bytes)
    } catch {
      // The track closed on another thread, or the participant turned it down in their answer.
    }
  }

  private receive(bytes: Buffer): void {
    if (this.state === 'closed' || bytes.length > this.options.limits.voice_packet_bytes) return
    const packet = readPacket(bytes)
    if (!packet) return
    const now = performance.now()
    this.options.received(packet, now)
    const report = this.reception.count(packet, now)
    if (report) this.sendOn(this.microphone, report)
  }

  private follow(state: string): void {
    if (this.state === 'closed') return
    this.state = state === 'connected' ? 'connected' : 'waiting'
    this.options.changed(this.state === 'connected')
  }
}
