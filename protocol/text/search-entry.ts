import type { Message } from '../messages'
import { traitsOf, type SearchQuery, type Trait } from './search-query'
import { wordsOf } from './search-words'

/** What can be found of a message, in the server's index and in a device's alike. */
export interface Findable {
  /** The words of its text, and of each file's name. No phrase is found across two. */
  passages: string[][]
  traits: Trait[]
}

export function findableIn(message: Pick<Message, 'text' | 'files' | 'poll_id'>): Findable {
  const { text, files = [] } = message
  return {
    passages: [text, ...files.map(({ name }) => name)].map(wordsOf),
    traits: traitsOf(message),
  }
}

/** A query without a word or a filter finds nothing, and not everything. */
export function asksNothing({
  terms,
  traits,
  authorIds,
  channelIds,
  from,
  until,
}: SearchQuery): boolean {
  const undated = from === -Infinity && until === Infinity
  return terms.length + traits.length === 0 && !authorIds && !channelIds && undated
}
