import { shallowReactive } from 'vue'
import type { CallState } from '../../client/view'
import { microphoneTrouble, releaseMicrophone } from './microphone'
import type { Peer, PeerOptions } from './peer'
import { t } from './words'

export const CONNECT_MS = 20_000
/** A peer also closes when the other side hangs up, and the server's word on that comes later. */
export const VERDICT_MS = 2500
const EARLY_SIGNALS = 200

export type ActiveCall = Exclude<CallState, { state: 'idle' | 'ended' }> & { account_id: string }

export interface PhoneLine {
  openMicrophone: () => Promise<MediaStream>
  openPeer: (options: PeerOptions) => Peer
  start: (accountId: string, userId: string) => Promise<void>
  accept: (accountId: string) => Promise<void>
  end: (accountId: string, failed: boolean) => Promise<void>
  signal: (accountId: string, data: string) => Promise<void>
  warn: (text: string) => void
}

/** This side of a call: the microphone and the peer, kept in step with what the server decides. */
export class Phone {
  readonly state = shallowReactive({
    call: null as ActiveCall | null,
    /** Whom we are about to call or answer, while the microphone is being opened. */
    preparing: null as { account_id: string; peer_id: string; answering: boolean } | null,
    live: false,
    muted: false,
    microphoneLost: false,
    voice: null as MediaStream | null,
    /** Whether this side gave the last call up, and has already said why. */
    gaveUp: false,
  })

  private readonly line: PhoneLine
  private microphone: MediaStream | null = null
  private peer: Peer | null = null
  private early: { callId: string; data: string }[] = []
  private deadline: ReturnType<typeof setTimeout> | undefined

  constructor(line: PhoneLine) {
    this.line = line
  }

  /** Whether we are calling or in a call. Being rung does not count. */
  get engaged(): boolean {
    const { call, preparing } = this.state
    return preparing !== null || (call !== null && call.state !== 'incoming')
  }

  async dial(account_id: string, peer_id: string): Promise<void> {
    const { call } = this.state
    const answering =
      call?.state === 'incoming' && call.account_id === account_id && call.peer_id === peer_id
    if (answering) return this.accept()
    if (call || this.engaged) return this.line.warn(t('finish_first'))
    await this.prepare({ account_id, peer_id, answering }, () =>
      this.line.start(account_id, peer_id),
    )
  }

  async accept(): Promise<void> {
    const { call } = this.state
    if (call?.state !== 'incoming' || this.state.preparing?.answering || this.microphone) return
    const { account_id, peer_id } = call
    await this.prepare({ account_id, peer_id, answering: true }, () => this.line.accept(account_id))
  }

  hangUp(): void {
    const account_id = (this.state.call ?? this.state.preparing)?.account_id
    const begun = this.state.call ?? this.microphone
    this.release()
    if (account_id && begun) this.line.end(account_id, false).catch((error) => this.report(error))
  }

  toggleMute(): void {
    if (!this.engaged) return
    this.state.muted = !this.state.muted
    this.applyMute()
  }

  /** To be told of every change to the call, with null once there is none. */
  follow(call: ActiveCall | null): void {
    const before = this.state.call
    this.state.call = call
    const replaced = before?.state === 'connected' && before.call_id !== call?.call_id
    if ((before && !call) || replaced) this.release()
    if (call && !before) this.state.gaveUp = false
    if (call?.state === 'connected' && (before?.state !== 'connected' || replaced))
      this.connect(call)
  }

  receiveSignal(callId: string, data: string): void {
    if (this.peer && this.state.call?.call_id === callId) this.peer.signal(data)
    else this.early = [...this.early, { callId, data }].slice(-EARLY_SIGNALS)
  }

  async recoverMicrophone(): Promise<void> {
    const lost = this.microphone
    if (!this.state.microphoneLost) return
    const stream = await this.line.openMicrophone().catch(() => null)
    if (!stream) return
    if (this.microphone !== lost) return releaseMicrophone(stream)
    this.hold(stream)
    this.peer?.useMicrophone(stream)
  }

  private async prepare(
    preparing: NonNullable<Phone['state']['preparing']>,
    place: () => Promise<void>,
  ): Promise<void> {
    const wanted = (): boolean => this.state.preparing === preparing
    this.state.preparing = preparing
    this.state.gaveUp = false
    let stream: MediaStream
    try {
      stream = await this.line.openMicrophone()
    } catch (error) {
      if (!wanted()) return
      if (preparing.answering) return this.giveUp(microphoneTrouble(error))
      this.release()
      return this.line.warn(microphoneTrouble(error))
    }
    if (!wanted()) return releaseMicrophone(stream)

    this.hold(stream)
    try {
      await place()
    } catch (error) {
      if (!wanted()) return
      if (this.state.call?.state !== 'connected') this.release()
      this.report(error)
    }
    if (!wanted()) return
    if (this.state.call) this.state.preparing = null
    else this.release()
  }

  private hold(stream: MediaStream): void {
    releaseMicrophone(this.microphone)
    this.microphone = stream
    this.state.microphoneLost = false
    this.applyMute()
    stream.getAudioTracks()[0]?.addEventListener('ended', () => {
      if (this.microphone !== stream) return
      this.state.microphoneLost = true
      void this.recoverMicrophone()
    })
  }

  private applyMute(): void {
    for (const track of this.microphone?.getAudioTracks() ?? []) track.enabled = !this.state.muted
  }

  private connect(call: Extract<ActiveCall, { state: 'connected' }>): void {
    if (!this.microphone) return this.giveUp(t('microphone_not_ready'))
    const unreachable = t('unreachable')
    this.giveUpAfter(CONNECT_MS, unreachable)
    try {
      this.peer = this.line.openPeer({
        initiator: call.initiator,
        iceServers: call.ice_servers,
        microphone: this.microphone,
        // A signal that is lost shows as a call that does not connect.
        onSignal: (data) => void this.line.signal(call.account_id, data).catch(() => undefined),
        onVoice: (stream) => (this.state.voice = stream),
        onConnect: () => {
          clearTimeout(this.deadline)
          this.state.live = true
        },
        onLost: () =>
          this.giveUpAfter(VERDICT_MS, this.state.live ? t('connection_lost') : unreachable),
      })
    } catch {
      return this.giveUp(t('not_set_up'))
    }
    for (const { callId, data } of this.early.splice(0)) {
      if (callId === call.call_id) this.peer.signal(data)
    }
  }

  private giveUpAfter(ms: number, why: string): void {
    clearTimeout(this.deadline)
    this.deadline = setTimeout(() => this.giveUp(why), ms)
  }

  private giveUp(why: string): void {
    const { call } = this.state
    this.release()
    this.state.gaveUp = true
    this.line.warn(why)
    if (call) this.line.end(call.account_id, true).catch((error) => this.report(error))
  }

  private report(error: unknown): void {
    this.line.warn(error instanceof Error ? error.message : String(error))
  }

  private release(): void {
    clearTimeout(this.deadline)
    this.peer?.close()
    releaseMicrophone(this.microphone)
    this.peer = null
    this.microphone = null
    this.early = []
    Object.assign(this.state, {
      preparing: null,
      live: false,
      muted: false,
      microphoneLost: false,
      voice: null,
    })
  }
}
