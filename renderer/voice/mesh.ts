import type { Participant } from '../../protocol/voice'
import { SILENCE_MS, type Line } from './link'

const EARLY_SIGNALS = 200

export interface MeshOptions {
  me: string
  openLink: (link: {
    userId: string
    offers: boolean
    send: (data: string) => void
    changed: () => void
  }) => Line
  signal: (to: string, data: string) => void
}

export interface Seating {
  /** Null while the server is out of reach. */
  session: string | null
  participants: Pick<Participant, 'user_id' | 'session_id'>[]
  memberIds: string[]
}

interface Strand {
  line: Line
  /** The two sessions between which it is negotiated. Null while either side has no seat. */
  sessions: { mine: string; theirs: string } | null
  lingering?: ReturnType<typeof setTimeout>
}

/**
 * A group's call: one link to each other person, offered by the lower user id. Someone who has
 * only lost the server is still heard, for a while, and their link is renewed when they are back.
 */
export class Mesh {
  private readonly options: MeshOptions
  private readonly strands = new Map<string, Strand>()
  private early: { session: string; from: string; data: string }[] = []

  constructor(options: MeshOptions) {
    this.options = options
  }

  follow({ session, participants, memberIds }: Seating): void {
    const others = participants.filter(({ user_id }) => user_id !== this.options.me)
    for (const [userId, strand] of this.strands) {
      if (session && others.some(({ user_id }) => user_id === userId)) continue
      strand.sessions = null
      if (strand.line.state !== 'live' || !memberIds.includes(userId)) this.drop(userId)
      else if (session) strand.lingering ??= setTimeout(() => this.drop(userId), SILENCE_MS)
      else this.stopLingering(strand)
    }
    if (session) for (const other of others) this.connect(other.user_id, session, other.session_id)
  }

  receive(session: string, from: string, data: string): void {
    const strand = [...this.strands.values()].find(
      ({ sessions }) => sessions?.mine === session && sessions.theirs === from,
    )
    if (strand) strand.line.receive(data)
    else this.early = [...this.early, { session, from, data }].slice(-EARLY_SIGNALS)
  }

  close(): void {
    for (const userId of [...this.strands.keys()]) this.drop(userId)
  }

  private connect(userId: string, mine: string, theirs: string): void {
    const strand = this.strands.get(userId) ?? this.add(userId)
    if (strand.sessions?.mine === mine && strand.sessions.theirs === theirs) return
    this.stopLingering(strand)
    strand.sessions = { mine, theirs }
    strand.line.start()
    for (const { session, from, data } of this.early.splice(0)) this.receive(session, from, data)
  }

  private add(userId: string): Strand {
    const strand: Strand = {
      sessions: null,
      line: this.options.openLink({
        userId,
        offers: this.options.me < userId,
        send: (data) => {
          if (strand.sessions) this.options.signal(strand.sessions.theirs, data)
        },
        changed: () => {
          if (!strand.sessions && strand.line.state !== 'live') this.drop(userId)
        },
      }),
    }
    this.strands.set(userId, strand)
    return strand
  }

  private stopLingering(strand: Strand): void {
    clearTimeout(strand.lingering)
    strand.lingering = undefined
  }

  private drop(userId: string): void {
    const strand = this.strands.get(userId)
    if (!strand) return
    this.strands.delete(userId)
    this.stopLingering(strand)
    strand.line.close()
  }
}
