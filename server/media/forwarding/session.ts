import { ParlorError } from '../../../protocol/errors'
import {
  participantSignal,
  type ForwarderSignal,
  type ParticipantSignal,
} from '../../../protocol/forwarding'
import { Link, type Site } from './link'
import type { Stage, Voice } from './stage'

export interface Participant {
  channelId: string
  sessionId: string
  userId: string
  /** The name or address by which they reached the server. */
  host: string
  signal(data: string): void
  failed(): void
}

function unfit(): ParlorError {
  const message = 'That is neither a request for an offer nor an answer to one.'
  return new ParlorError('invalid_request', message, { field: 'data' })
}

function readSignal(data: string): ParticipantSignal {
  try {
    return participantSignal.parse(JSON.parse(data))
  } catch {
    throw unfit()
  }
}

/** One seat at the forwarder. It outlasts a link, so that a change of network costs no seat. */
export class Session {
  readonly voice: Voice
  private link: Link | null = null
  private patience: NodeJS.Timeout | undefined

  constructor(
    readonly participant: Participant,
    readonly stage: Stage,
    private readonly site: Site,
    private readonly candidates: string[],
  ) {
    this.voice = stage.enter(participant.userId, {
      send: (slot, bytes) => this.link?.send(slot, bytes),
      slotsChanged: (user_ids) => this.tell({ type: 'slots', user_ids }),
    })
    this.watch(false)
  }

  signal(data: string): void {
    const signal = readSignal(data)
    if (signal.type === 'connect') return this.connect(signal.attempt)
    if (!this.link) throw unfit()
    try {
      this.link.answer(signal.sdp)
    } catch {
      throw unfit()
    }
  }

  close(): void {
    clearTimeout(this.patience)
    this.link?.close()
    this.stage.exit(this.voice)
  }

  private connect(attempt: string): void {
    const { stage, voice, candidates } = this
    this.link?.close()
    this.link = null
    this.watch(false)
    this.link = new Link({
      ...this.site,
      received: (packet, now) => stage.receive(voice, packet, now),
      changed: (connected) => this.watch(connected),
    })
    this.tell({ type: 'offer', attempt, sdp: this.link.offer, candidates })
    this.tell({ type: 'slots', user_ids: stage.holdersFor(voice) })
  }

  private watch(connected: boolean): void {
    if (connected) {
      clearTimeout(this.patience)
      this.patience = undefined
    } else {
      const { participant, site } = this
      this.patience ??= setTimeout(() => participant.failed(), site.limits.voice_connect_ms)
    }
  }

  private tell(signal: ForwarderSignal): void {
    this.participant.signal(JSON.stringify(signal))
  }
}
