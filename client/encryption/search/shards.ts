import type { Journal } from '../../journal'
import type { Write } from '../../storage'
import type { Secrets } from '../secrets'
import type { Entry } from './entries'

export const SHARD_MESSAGES = 200

const MARKS = 'search/marks/'
const WORDS = 'search/words/'
/** Words stay in memory for this long after a search, since the next key press is another. */
const HELD_MS = 60_000

/** A conversation's messages from `number * SHARD_MESSAGES + 1` on. */
export interface Shard {
  channelId: string
  number: number
}

/** `waiting`: whole, but for messages whose keys have not come. */
export type Mark = 'whole' | 'waiting' | 'stale'

export function shardOf(channelId: string, seq: number): Shard {
  return { channelId, number: Math.floor((seq - 1) / SHARD_MESSAGES) }
}

/** Newest first. */
export function shardsUpTo(channelId: string, lastSeq: number): Shard[] {
  const length = Math.ceil(lastSeq / SHARD_MESSAGES)
  return Array.from({ length }, (_, back) => ({ channelId, number: length - 1 - back }))
}

export function keyOf({ channelId, number }: Shard): string {
  return `${channelId}/${number}`
}

function put(key: string, value: Mark | Entry[] | null): Write {
  return { op: 'put_secret', key, json: value && JSON.stringify(value) }
}

/**
 * The index in sealed records: for each shard its words, and a mark of how far they can be trusted.
 * All goes through the journal, and so reaches the disk together with the change that caused it.
 */
export class Shards {
  /** Null for one that was dropped. What is set here is newer than what is loaded. */
  private readonly marks = new Map<string, Mark | null>()
  private loaded = false
  /** By channel id, and then by the shard's number. */
  private readonly held = new Map<string, Promise<Map<string, Entry[]>>>()
  private release: ReturnType<typeof setTimeout> | undefined

  constructor(
    private readonly secrets: Secrets,
    private readonly journal: Journal,
  ) {}

  async loadMarks(): Promise<void> {
    if (this.loaded) return
    for (const [key, mark] of await this.secrets.under<Mark>(MARKS)) {
      if (!this.marks.has(key)) this.marks.set(key, mark)
    }
    this.loaded = true
  }

  markOf(shard: Shard): Mark | null {
    return this.marks.get(keyOf(shard)) ?? null
  }

  /** Every shard that has a mark, once they are loaded. */
  known(): Shard[] {
    return [...this.marks.keys()].map((key) => {
      const cut = key.lastIndexOf('/')
      return { channelId: key.slice(0, cut), number: Number(key.slice(cut + 1)) }
    })
  }

  mark(shard: Shard, mark: Mark | null): void {
    const key = keyOf(shard)
    if (this.marks.get(key) === mark) return
    this.marks.set(key, mark)
    this.journal.add(put(MARKS + key, mark))
  }

  write(shard: Shard, entries: Entry[] | null, mark: Mark | null): void {
    // The ending keeps one shard's key from being the start of another's.
    const ending = `${shard.number}.`
    this.journal.add(put(`${WORDS}${shard.channelId}/${ending}`, entries))
    this.marks.delete(keyOf(shard))
    this.mark(shard, mark)
    void this.held.get(shard.channelId)?.then(
      (shards) => shards.set(ending, entries ?? []),
      () => undefined,
    )
  }

  async read(shard: Shard): Promise<Entry[]> {
    await this.journal.flush()
    return (await this.secrets.read<Entry[]>(`${WORDS}${keyOf(shard)}.`)) ?? []
  }

  async entriesIn(channelId: string): Promise<Entry[]> {
    clearTimeout(this.release)
    this.release = setTimeout(() => this.held.clear(), HELD_MS)
    const shards =
      this.held.get(channelId) ??
      this.journal.flush().then(() => this.secrets.under<Entry[]>(`${WORDS}${channelId}/`))
    this.held.set(channelId, shards)
    try {
      return [...(await shards).values()].flat()
    } catch (error) {
      this.held.delete(channelId)
      throw error
    }
  }

  stop(): void {
    clearTimeout(this.release)
    this.held.clear()
  }
}
