import { scoped } from '../site'
import { boxes, Mailbox, type ToAll } from './letters'

const LOOK_EVERY_MS = 1500
/** Counted in looks, not by the clock, so that a computer's sleep is not taken for silence. */
const MISSED_LOOKS = 4

export interface ElectionListener {
  /** This tab leads until `over` aborts, or until it resigns. */
  lead(term: number, over: AbortSignal, resign: () => void): void
  /** There is a new leader, which may be this tab. */
  follow(term: number): void
  /** The leader has reached the server anew. */
  connected(): void
}

/**
 * One tab leads: the one that holds the lock. When it closes, the next in the queue does. A phone
 * suspends a hidden tab with its lock held, so a visible tab takes the lock from one that is silent.
 */
export class Election {
  private readonly all = new Mailbox<ToAll>(boxes.all, (letter) => this.hear(letter))
  private term = 0
  private missed = 0
  private queued = new AbortController()
  private reign: AbortController | null = null

  constructor(private readonly listener: ElectionListener) {}

  start(): void {
    this.stand(false)
    this.all.post({ kind: 'who' })
    setInterval(() => this.look(), LOOK_EVERY_MS)
  }

  private stand(steal: boolean): void {
    this.queued.abort()
    const queued = (this.queued = new AbortController())
    const reign = new AbortController()
    navigator.locks
      .request(scoped('leader'), steal ? { steal } : { signal: queued.signal }, () =>
        this.lead(reign),
      )
      // Rejected when the lock is taken away, and when this tab leaves the queue to take it.
      .catch(() => reign.abort())
      .finally(() => queued.signal.aborted || this.stand(false))
  }

  private lead(reign: AbortController): Promise<void> {
    const term = Math.max(Date.now(), this.term + 1)
    this.term = term
    this.reign = reign
    this.listener.lead(term, reign.signal, () => reign.abort())
    this.all.post({ kind: 'leading', term })
    this.listener.follow(term)
    return new Promise((resolve) => reign.signal.addEventListener('abort', () => resolve()))
  }

  private get leading(): boolean {
    return this.reign?.signal.aborted === false
  }

  private look(): void {
    if (this.leading || document.hidden) return void (this.missed = 0)
    if (++this.missed <= MISSED_LOOKS) return this.all.post({ kind: 'who' })
    this.missed = 0
    this.stand(true)
  }

  private hear(letter: ToAll): void {
    if (letter.kind === 'connected') this.listener.connected()
    else if (letter.kind === 'who') {
      if (this.leading) this.all.post({ kind: 'leading', term: this.term })
    } else if (letter.term >= this.term) {
      this.missed = 0
      if (letter.term === this.term) return
      this.term = letter.term
      this.reign?.abort()
      this.listener.follow(letter.term)
    }
  }
}
