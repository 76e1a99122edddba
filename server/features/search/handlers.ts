import type { ParsedParams, Reply } from '../../../protocol/contract'
import { hasCode, ParlorError } from '../../../protocol/errors'
import { parseSearch } from '../../../protocol/text/search-query'
import { allows, type Actor } from '../../dispatch/actor'
import { inSteps } from '../../dispatch/handler'
import { signedIn } from '../../dispatch/permissions'
import type { Unit } from '../../store/store'
import { metered } from '../messages/metering'
import { toMessage } from '../messages/rows'
import { findMessages } from './find'
import { catchUpIndex } from './indexing'
import { namesFor } from './names'

/** A slow search counts as several, so that one user's searches get a small share of the server. */
const MS_PER_SEARCH = 20

async function search(
  { db, now }: Unit,
  actor: Actor,
  { query: typed, time_zone, after, limit }: ParsedParams<'message.search'>,
): Promise<Reply<'message.search'>> {
  if (after && !/^\d{1,15}$/.test(after)) {
    throw new ParlorError('invalid_request', 'after: expected the “next” of an earlier page', {
      field: 'after',
    })
  }
  const userId = actor.id
  const joined = await db
    .selectFrom('members')
    .innerJoin('channels', 'channels.id', 'channel_id')
    .selectAll('channels')
    .where('user_id', '=', userId)
    .execute()
  const narrowed = actor.scope ?? actor.plain_only
  const readable = narrowed ? joined.filter((row) => allows(actor, 'view', row)) : joined
  const names = await namesFor(db, userId, readable, typed)
  const query = parseSearch(typed, { ...names, timeZone: time_zone, now })
  const ids = readable.map(({ id }) => id)
  const rows = await findMessages(db, query, ids, after ? Number(after) : Infinity, limit + 1)
  return {
    messages: rows.slice(0, limit).map(toMessage),
    next: rows.length > limit ? String(rows[limit - 1]!.number) : null,
    terms: query.terms.map(({ text }) => text),
  }
}

export const searchHandlers = [
  inSteps('message.search', signedIn, async ({ actor, params, services }) => {
    const { store, allowances } = services
    await catchUpIndex(store).catch((error: unknown) => {
      // With a full disk, all but the latest messages can still be found.
      if (!hasCode(error, 'unavailable')) throw error
    })
    return store.read(async (unit) => {
      await allowances.spend('searches_per_minute', actor.id)
      const started = performance.now()
      const found = await metered(services, actor.id, () => search(unit, actor, params))
      const extra = Math.floor((performance.now() - started) / MS_PER_SEARCH)
      await allowances.charge('searches_per_minute', actor.id, extra)
      return found
    })
  }),
]
