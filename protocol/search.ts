import { z } from 'zod'
import { boundedCount, boundedText } from './fields'
import { withMessages } from './messages'
import { method } from './method'

export const searchMethods = {
  /**
   * Searches the text and file names of the caller's channels, newest first. Every word must occur,
   * whole or as the start of a word; "quoted words" must stand together. Filters: `from:NAME`,
   * `in:CHANNEL`, `has:link|file|image|audio|video|poll`, and `before:`, `after:` and `on:` with a
   * date. Whatever is no valid filter is searched as text, so no query is an error.
   */
  'message.search': method(
    z.object({
      query: boundedText('A search', 'search_characters'),
      /** An IANA name, for the days of date filters. An unknown one counts as UTC. */
      time_zone: z.string().max(100).default('UTC'),
      after: z.string().max(200).nullish(),
      limit: boundedCount('A page of results', 'search_page').default(25),
    }),
    withMessages.extend({
      /** The `after` of the following page. */
      next: z.string().nullable(),
      /** The words and phrases that were searched for, after `foldLoosely`. */
      terms: z.array(z.string()),
      /**
       * Never sent. A client sets it when it has searched only its encrypted conversations: the query
       * was limited to them, or the server is out of reach.
       */
      local_only: z.enum(['limited', 'offline']).optional(),
    }),
  ),
}
