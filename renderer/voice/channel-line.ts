import { shallowReactive } from 'vue'
import type { Forwarded } from './forwarded'
import { ATTEMPT_MS, GAP_MS, type LinkState } from './link'

export interface ChannelLineOptions {
  connect: (changed: (state: RTCPeerConnectionState) => void) => Forwarded
}

/** A voice channel's connection to the server, made anew for each session and when it breaks. */
export class ChannelLine {
  readonly state = shallowReactive<{ link: LinkState; forwarding: Forwarded | null }>({
    link: 'connecting',
    forwarding: null,
  })

  private readonly options: ChannelLineOptions
  private session: string | null = null
  private retry: ReturnType<typeof setTimeout> | undefined

  constructor(options: ChannelLineOptions) {
    this.options = options
  }

  /** Null while the server is out of reach: whatever sound still flows is left alone. */
  follow(session: string | null): void {
    if (session === this.session) return
    this.session = session
    this.rebuild()
  }

  receive(session: string, data: string): void {
    if (session === this.session) this.state.forwarding?.signal(data)
  }

  close(): void {
    clearTimeout(this.retry)
    this.state.forwarding?.close()
    this.state.forwarding = null
  }

  rebuild(): void {
    if (!this.session) return
    this.close()
    this.interrupted(ATTEMPT_MS[1])
    this.state.forwarding = this.options.connect((state) => {
      if (state === 'disconnected' || state === 'failed') this.interrupted(GAP_MS)
      if (state !== 'connected') return
      clearTimeout(this.retry)
      this.state.link = 'live'
    })
  }

  private interrupted(patience: number): void {
    if (this.state.link === 'live') this.state.link = 'reconnecting'
    clearTimeout(this.retry)
    this.retry = setTimeout(() => this.rebuild(), patience)
  }
}
