import type { Request } from './connection'
import type { AccountState } from './state'
import type { Badge, ClientView } from './view'

/** A timer that is set for longer than this overflows. */
const LONGEST_TIMER_MS = 2 ** 31 - 1

type Shown = Pick<ClientView, 'memberships' | 'threads' | 'badges'>

interface Marker {
  read_seq: number
  last_seq: number
  unread: number
  mentions: number
}

function readUpTo<Kind extends Marker>(marker: Kind, read_seq: number | undefined): Kind {
  if (read_seq === undefined) return marker
  const left = marker.last_seq - read_seq
  const { unread, mentions } = marker
  return { ...marker, read_seq, unread: Math.min(unread, left), mentions: Math.min(mentions, left) }
}

function withReads<Kind extends Marker>(
  markers: Record<string, Kind>,
  reads: Record<string, number>,
): Record<string, Kind> {
  if (!Object.keys(reads).some((id) => id in markers)) return markers
  return Object.fromEntries(
    Object.entries(markers).map(([id, marker]) => [id, readUpTo(marker, reads[id])]),
  )
}

function countBadges(
  { channels, memberships, threads }: Pick<AccountState, 'channels' | 'memberships' | 'threads'>,
  now: number,
): Record<string, Badge> {
  const badges: Record<string, Badge> = {}
  for (const { channel_id, unread, mentions, muted_until } of Object.values(memberships)) {
    const followed = Object.values(threads).filter((one) => one.channel_id === channel_id)
    const all = followed.reduce((sum, thread) => sum + thread.unread, unread)
    const named = followed.reduce((sum, thread) => sum + thread.mentions, mentions)
    const muted = (muted_until ?? 0) > now
    const personal = ['dm', 'group'].includes(channels[channel_id]?.kind ?? '')
    badges[channel_id] = {
      muted,
      unread: muted ? named : all,
      urgent: personal && !muted ? all : named,
    }
  }
  return badges
}

/** Read markers as a person sees them: one that is set here counts at once, and offline too. */
export class Markers {
  private shown: { from: unknown[]; value: Shown } | null = null
  private unmute: ReturnType<typeof setTimeout> | undefined

  /** `pending` holds those that the server has not confirmed, by channel or thread id. */
  constructor(
    public pending: Record<string, number>,
    private readonly options: { request: Request; state(): AccountState; changed(): void },
  ) {}

  get view(): Shown {
    const { channels, ...state } = this.options.state()
    const from = [channels, state.memberships, state.threads, this.pending]
    if (this.shown?.from.every((part, index) => part === from[index])) return this.shown.value

    const memberships = withReads(state.memberships, this.pending)
    const all = Object.entries(withReads(state.threads, this.pending))
    const threads = all.length
      ? Object.fromEntries(all.filter(([, one]) => one.unread > 0))
      : state.threads
    const now = Date.now()
    const badges = countBadges({ channels, memberships, threads }, now)
    this.shown = { from, value: { memberships, threads, badges } }
    this.watchMutes(Object.values(memberships).map(({ muted_until }) => (muted_until ?? 0) - now))
    return this.shown.value
  }

  /** `id` is a channel's or a thread's. */
  mark(id: string, upTo: number): void {
    const marker = this.view.memberships[id] ?? this.view.threads[id]
    const seq = Math.min(upTo, marker?.last_seq ?? 0)
    if (!marker || seq <= marker.read_seq) return
    this.pending = { ...this.pending, [id]: seq }
    this.options.changed()
    this.send(id, seq)
  }

  /** Drops what the server's state has caught up with, or has no place for any more. */
  settle(): void {
    const { memberships, threads } = this.options.state()
    const entries = Object.entries(this.pending)
    const left = entries.filter(([id, seq]) => {
      const marker = memberships[id] ?? threads[id]
      return marker && marker.read_seq < seq && seq <= marker.last_seq
    })
    if (left.length < entries.length) this.pending = Object.fromEntries(left)
  }

  resend(): void {
    for (const [id, seq] of Object.entries(this.pending)) this.send(id, seq)
  }

  stop(): void {
    clearTimeout(this.unmute)
  }

  /** The marker stays pending until the server's event confirms it, so a failure costs nothing. */
  private send(id: string, seq: number): void {
    const sent = this.options.state().memberships[id]
      ? this.options.request('channel.mark_read', { channel_id: id, seq })
      : this.options.request('thread.mark_read', { thread_id: id, seq })
    sent.catch(() => undefined)
  }

  private watchMutes(remaining: number[]): void {
    this.stop()
    const soonest = Math.min(...remaining.filter((ms) => ms > 0))
    if (soonest > LONGEST_TIMER_MS) return
    this.unmute = setTimeout(() => {
      this.shown = null
      this.options.changed()
    }, soonest)
  }
}
