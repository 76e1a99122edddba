import type { Failure } from '../protocol/errors'
import { retryWait } from './backoff'
import type { OutboxEntry } from './view'

/** Slow mode may be switched off, or cease to apply to this user, long before its wait is over. */
const LONGEST_PAUSE_MS = 30_000

/** A server that is short of disk or asks for patience will take the message later. */
export function isPassing({ code }: Failure): boolean {
  return code === 'unavailable' || code === 'rate_limited'
}

/** It waits for this device's approval, or for a new identity to be accepted. */
export function isHeld(failure: Failure | null): boolean {
  return failure?.code === 'not_approved' || failure?.code === 'identity_changed'
}

/** A passing refusal that need not concern any other conversation. */
export function isLocal({ code, limit }: Failure): boolean {
  return code === 'unavailable' || (code === 'rate_limited' && limit === 'slow_mode_ms')
}

/** What holds an earlier message of this one's conversation, and so this one too. */
export function heldAhead(entries: OutboxEntry[], entry: OutboxEntry): Failure | null {
  const ahead = entries.slice(0, entries.indexOf(entry))
  const held = ahead.find((one) => one.channel_id === entry.channel_id && isHeld(one.failure))
  return held?.failure ?? null
}

/** The conversations that wait by themselves, while others go on. */
export class Pauses {
  private readonly timers = new Map<string, ReturnType<typeof setTimeout>>()
  private readonly failures = new Map<string, number>()
  private stopped = false

  constructor(private readonly over: () => void) {}

  has(channelId: string): boolean {
    return this.timers.has(channelId)
  }

  begin(channelId: string, asked: number | undefined): void {
    if (this.stopped) return
    const failures = this.failures.get(channelId) ?? 0
    this.failures.set(channelId, failures + 1)
    const resume = (): void => {
      this.timers.delete(channelId)
      this.over()
    }
    const wait = Math.min(retryWait(failures, asked), LONGEST_PAUSE_MS)
    clearTimeout(this.timers.get(channelId))
    this.timers.set(channelId, setTimeout(resume, wait))
  }

  /** Of one conversation, or of all. */
  end(channelId?: string): void {
    for (const id of channelId ? [channelId] : [...this.timers.keys()]) {
      clearTimeout(this.timers.get(id))
      this.timers.delete(id)
      this.failures.delete(id)
    }
  }

  stop(): void {
    this.stopped = true
    this.end()
  }
}
