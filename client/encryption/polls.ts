import type { Poll } from '../../protocol/polls'
import type { Opening } from './opening'

type Polls = Record<string, Poll>

/** The polls as a person reads them. One that this user cannot read is left out. */
export class OpenPolls {
  private shown: { from: Polls; value: Polls } | null = null
  private latest: Polls = {}
  private readonly opened = new Map<string, { from: Poll; poll: Poll | null }>()
  private readonly asked = new Set<Poll>()

  constructor(
    private readonly opening: Opening,
    private readonly changed: () => void,
    private readonly track: (work: Promise<unknown>) => void,
  ) {}

  /** While a new version of a poll is being opened, the one before it stays. */
  view(stored: Polls): Polls {
    if (this.shown?.from === stored) return this.shown.value
    this.latest = stored
    const all = Object.values(stored)
    const value: Polls = {}
    for (const poll of all) {
      const known = this.opened.get(poll.id)
      if (poll.sealed && known?.from !== poll) this.open(poll)
      const readable = poll.sealed ? known?.poll : poll.encrypted ? null : poll
      if (readable) value[poll.id] = readable
    }
    for (const id of this.opened.keys()) if (!stored[id]) this.opened.delete(id)
    const untouched = all.every((poll) => value[poll.id] === poll)
    this.shown = { from: stored, value: untouched ? stored : value }
    return this.shown.value
  }

  retry(): void {
    for (const [id, { poll }] of this.opened) if (!poll) this.opened.delete(id)
    this.shown = null
  }

  private open(from: Poll): void {
    if (this.asked.has(from)) return
    this.asked.add(from)
    const opening = this.opening.poll(from).finally(() => this.asked.delete(from))
    this.track(
      opening.then((poll) => {
        if (this.latest[from.id] !== from) return
        this.opened.set(from.id, { from, poll })
        this.shown = null
        this.changed()
      }),
    )
  }
}
