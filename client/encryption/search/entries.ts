import type { Message } from '../../../protocol/messages'
import { findableIn } from '../../../protocol/text/search-entry'
import type { SearchQuery, Trait } from '../../../protocol/text/search-query'

/** One message in the index. */
export interface Entry extends Pick<Message, 'seq' | 'revision' | 'author_id' | 'created_at'> {
  /**
   * Each word stands between spaces, so that a phrase is a substring. Null for a poll, whose
   * question changes without its message, and so is read at each search.
   */
  words: string | null
  traits: Trait[]
}

export function isSearchable({ deleted, notice, call, withheld, parcel }: Message): boolean {
  return !(deleted ?? notice ?? call ?? withheld ?? parcel)
}

/** Of an opened message. */
export function entryOf(message: Message): Entry {
  const { seq, revision, author_id, created_at } = message
  const { passages, traits } = findableIn(message)
  const words = passages.map((passage) => ` ${passage.join(' ')} `).join('/')
  return { seq, revision, author_id, created_at, words, traits }
}

export function pollEntryOf({ seq, revision, author_id, created_at }: Message): Entry {
  return { seq, revision, author_id, created_at, words: null, traits: [] }
}

/** A poll's entry passes whatever is asked of its content. */
export function matcherFor(query: SearchQuery): (entry: Entry) => boolean {
  const { authorIds, from, until } = query
  const phrases = query.terms.map(({ words, quoted }) => ` ${words.join(' ')}${quoted ? ' ' : ''}`)
  return ({ author_id, created_at, words, traits }) => {
    if (created_at < from || created_at >= until) return false
    if (authorIds && !authorIds.includes(author_id)) return false
    if (words === null) return true
    return (
      query.traits.every((trait) => traits.includes(trait)) &&
      phrases.every((phrase) => words.includes(phrase))
    )
  }
}
