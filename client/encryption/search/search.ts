import { methods, type Params, type Reply } from '../../../protocol/contract'
import { hasCode } from '../../../protocol/errors'
import type { Message } from '../../../protocol/messages'
import { asksNothing } from '../../../protocol/text/search-entry'
import { reachOf, type Reach } from '../../../protocol/text/search-reach'
import { validate } from '../../../protocol/validate'
import type { Request } from '../../connection'
import type { History } from '../../history'
import type { Journal } from '../../journal'
import type { AccountState } from '../../state'
import type { ClientStorage } from '../../storage'
import type { Encryption } from '../encryption'
import { Secrets } from '../secrets'
import { entryOf, isSearchable, matcherFor } from './entries'
import { Indexing } from './indexing'
import { isBookmark, mergePage, newestFirst, readBookmark, type Position } from './merging'
import { shardOf, Shards } from './shards'

/** How long a search waits for the index to catch up. Then it answers with what there is. */
const PATIENCE_MS = 1500

type Found = Reply<'message.search'>

export interface SearchOptions {
  storage: ClientStorage
  journal: Journal
  history: History
  encryption: Encryption
  state(): AccountState
  changed(): void
  trouble(error: unknown): void
}

/** Answers `message.search` from this device for encrypted conversations, and from the server for the rest. */
export class Search {
  readonly indexing: Indexing

  private readonly shards: Shards

  constructor(private readonly options: SearchOptions) {
    const { storage, journal, encryption } = options
    this.shards = new Shards(new Secrets(storage), journal)
    this.indexing = new Indexing({
      ...options,
      shards: this.shards,
      encryptedIds: () => this.encryptedIds(),
      open: (messages) => encryption.opening.messages(messages),
    })
  }

  /** Every other method passes through. */
  readonly request: Request = async (name, params, inOrder) => {
    if (name !== 'message.search') return this.options.encryption.request(name, params, inOrder)
    const reply = (await this.find(params as Params<'message.search'>)) as Reply<typeof name>
    inOrder?.(reply)
    return reply
  }

  private encryptedIds(): string[] {
    return [...this.options.encryption.keyring.conversations.keys()]
  }

  private async find(params: Params<'message.search'>): Promise<Found> {
    const { encryption } = this.options
    const { after } = params
    // The limit on `after` is for the server's own bookmarks.
    const asked = validate(methods['message.search'].params, { ...params, after: null })
    const reach = reachOf(asked.query, this.options.state(), this.encryptedIds(), asked.time_zone)
    if (reach.server && reach.localIds.length === 0 && !isBookmark(after)) {
      return encryption.request('message.search', params)
    }

    const start = readBookmark(after)
    let local_only: Found['local_only'] = reach.server ? undefined : 'limited'
    const askServer = async (from: string | null): Promise<Found | null> => {
      if (local_only) return null
      try {
        return await encryption.request('message.search', { ...asked, after: from })
      } catch (error) {
        if (!hasCode(error, 'offline', 'unauthenticated')) throw error
        local_only = 'offline'
        return null
      }
    }
    if (!after) await this.indexing.hurry(reach.localIds, PATIENCE_MS)
    const local = await this.findLocally(reach, start.local, asked.limit + 1)
    // What was said before encryption began is in both indexes.
    const isLocal = ({ channel_id }: Message): boolean => encryption.isEncrypted(channel_id)
    const page = await mergePage({ local, askServer, isLocal }, start, asked.limit)
    const terms = reach.query.terms.map(({ text }) => text)
    return { ...page, terms, ...(local_only && { local_only }) }
  }

  private async findLocally(
    { query, localIds }: Reach,
    after: Position | null,
    count: number,
  ): Promise<Message[]> {
    if (asksNothing(query)) return []
    const matches = matcherFor(query)
    const candidates: Position[] = []
    for (const channel_id of localIds) {
      for (const { created_at, seq } of (await this.shards.entriesIn(channel_id)).filter(matches)) {
        const position = { created_at, channel_id, seq }
        if (!after || newestFirst(position, after) > 0) candidates.push(position)
      }
    }
    candidates.sort(newestFirst)

    const hits: Message[] = []
    await this.options.journal.flush()
    while (hits.length < count && candidates.length > 0) {
      const next = candidates.splice(0, count - hits.length)
      for (const message of await Promise.all(next.map((one) => this.read(one)))) {
        if (message && isSearchable(message) && matches(entryOf(message))) hits.push(message)
      }
    }
    return hits
  }

  private async read({ channel_id, seq }: Position): Promise<Message | undefined> {
    const { storage, encryption } = this.options
    const [cached] = await storage.readMessages(channel_id, seq, seq)
    // Asking for the one message would tell the server what was found.
    const stored =
      cached ??
      (await this.indexing.messagesIn(shardOf(channel_id, seq))).messages.find(
        (one) => one.seq === seq,
      )
    return stored && encryption.opening.message(stored)
  }
}
