import type { Limits } from '../../../protocol/limits'
import { renumber, SAMPLES_PER_MS, stepsBetween, writePacket, type Packet } from './rtp'

/** Packets quieter than this many −dBov are silence. */
const SILENT_LEVEL = 65
/** Opus says in so few bytes that it has stopped transmitting. */
const DTX_BYTES = 2
/** Silence is passed on for this long, so that words end naturally. */
const TRAIL_MS = 500
/** Each change of hands is told to everyone, so it must not happen often. */
const HOLD_MS = 1000
const LOUDER_BY = 12
/** A longer leap would put the listeners' SRTP counters out of step. */
const LONGEST_LEAP = 500

export type StageLimits = Pick<Limits, 'voice_speakers' | 'voice_packets_per_second'>

export const slotSsrc = (slot: number): number => 1000 + slot

export interface Outlet {
  /** The bytes are reused once this returns. */
  send(slot: number, bytes: Buffer): void
  slotsChanged(userIds: (string | null)[]): void
}

/** An unbroken stretch of one speaker's packets. A gap within it is real loss, and is passed on. */
interface Run {
  first: number
  highest: number
}

/** One slot as one listener gets it, numbered without the packets that were kept from them. */
interface Lane {
  run: Run | null
  offset: number
  highest: number
}

export interface Voice {
  readonly userId: string
  readonly outlet: Outlet
  readonly lanes: Lane[]
  speaks: boolean
  hears: boolean
  run: Run | null
  soundAt: number
  level: number
  /** When the packet allowance will be whole again. */
  wholeAt: number
}

interface Slot {
  holder: Voice | null
  takenAt: number
  timestampOffset: number
}

/** Decides who hears what in one voice channel. A few slots go to whoever speaks. */
export class Stage {
  readonly voices = new Set<Voice>()
  private readonly slots: Slot[]

  constructor(private readonly limits: StageLimits) {
    this.slots = Array.from({ length: limits.voice_speakers }, () => ({
      holder: null,
      takenAt: 0,
      timestampOffset: 0,
    }))
  }

  enter(userId: string, outlet: Outlet): Voice {
    const lanes = this.slots.map(() => ({ run: null, offset: 0, highest: 0 }))
    const quiet = { speaks: false, hears: false, run: null, soundAt: -Infinity, level: 127 }
    const voice: Voice = { userId, outlet, lanes, wholeAt: 0, ...quiet }
    this.voices.add(voice)
    return voice
  }

  exit(voice: Voice): void {
    this.voices.delete(voice)
    const slot = this.slots.find(({ holder }) => holder === voice)
    if (!slot) return
    slot.holder = null
    this.announce()
  }

  receive(voice: Voice, packet: Packet, now: number): void {
    const wanted = voice.speaks && this.withinRate(voice, now) && this.audible(voice, packet, now)
    const index = wanted ? this.slotFor(voice, packet, now) : -1
    if (index < 0) {
      voice.run = null
      return
    }
    const run = this.follow(voice, packet.sequence)
    const position = run.highest + stepsBetween(run.highest, packet.sequence)
    if (position < run.first) return
    run.highest = Math.max(run.highest, position)

    const timestamp = packet.timestamp + this.slots[index]!.timestampOffset
    const marker = packet.marker || position === run.first
    const bytes = writePacket({ ...packet, ssrc: slotSsrc(index), timestamp, marker })
    for (const listener of this.voices) {
      const lane = listener.lanes[index]!
      if (listener === voice || !listener.hears) {
        lane.run = null
        continue
      }
      if (lane.run !== run) {
        if (position < run.highest) continue
        lane.run = run
        lane.offset = lane.highest + 1 - position
      }
      lane.highest = Math.max(lane.highest, position + lane.offset)
      renumber(bytes, position + lane.offset)
      listener.outlet.send(index, bytes)
    }
  }

  private follow(voice: Voice, sequence: number): Run {
    if (!voice.run || Math.abs(stepsBetween(voice.run.highest, sequence)) > LONGEST_LEAP) {
      voice.run = { first: sequence, highest: sequence }
    }
    return voice.run
  }

  private withinRate(voice: Voice, now: number): boolean {
    if (voice.wholeAt - now >= 1000) return false
    voice.wholeAt = Math.max(voice.wholeAt, now) + 1000 / this.limits.voice_packets_per_second
    return true
  }

  private audible(voice: Voice, { level, payload }: Packet, now: number): boolean {
    if (level < SILENT_LEVEL && payload.length > DTX_BYTES) {
      voice.level = now - voice.soundAt > TRAIL_MS ? level : 0.9 * voice.level + 0.1 * level
      voice.soundAt = now
    }
    return now - voice.soundAt <= TRAIL_MS
  }

  private slotFor(voice: Voice, packet: Packet, now: number): number {
    const own = this.slots.findIndex(({ holder }) => holder === voice)
    if (own >= 0) return own

    // A free slot comes first, then the longest silent, then that of a far quieter speaker.
    const weakness = ({ holder, takenAt }: Slot): number => {
      if (!holder) return Number.MAX_VALUE
      if (now - takenAt < HOLD_MS) return -1
      if (now - holder.soundAt > TRAIL_MS) return now - holder.soundAt
      return holder.level - voice.level - LOUDER_BY
    }
    const slot = this.slots.reduce((best, one) => (weakness(one) > weakness(best) ? one : best))
    if (weakness(slot) < 0) return -1
    if (slot.holder) slot.holder.run = null
    slot.holder = voice
    slot.takenAt = now
    // A slot keeps the server's time, whatever clock its speakers have.
    slot.timestampOffset = Math.round(now * SAMPLES_PER_MS) - packet.timestamp
    this.announce()
    return this.slots.indexOf(slot)
  }

  holdersFor(listener: Voice): (string | null)[] {
    return this.slots.map(({ holder }) => (holder && holder !== listener ? holder.userId : null))
  }

  private announce(): void {
    for (const voice of this.voices) voice.outlet.slotsChanged(this.holdersFor(voice))
  }
}
