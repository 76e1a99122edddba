import type { Channel } from '../channels'
import type { User } from '../users'
import { foldLoosely } from './fold'
import { namesAmong } from './search-names'
import { parseSearch, type SearchQuery } from './search-query'

/** What a client knows of the one who searches. */
export interface Searcher {
  me: { id: string }
  users: Record<string, Pick<User, 'id' | 'username' | 'display_name'>>
  channels: Record<string, Pick<Channel, 'id' | 'kind' | 'name' | 'member_ids'>>
  memberships: Record<string, unknown>
}

export interface Reach {
  query: SearchQuery
  /** The encrypted conversations that it covers. Only the device can search those. */
  localIds: string[]
  /** Whether the server may be told the query. */
  server: boolean
}

/** Reads a query as the server would. `in:` takes the id of an encrypted conversation as well. */
export function reachOf(
  typed: string,
  { me, users, channels, memberships }: Searcher,
  encryptedIds: string[],
  timeZone: string,
): Reach {
  const folded = foldLoosely(typed)
  const joined = encryptedIds.filter((id) => memberships[id])
  const people = (/(from|in):/.test(folded) ? Object.values(users) : []).map((user) => ({
    id: user.id,
    username: foldLoosely(user.username),
    displayName: foldLoosely(user.display_name ?? ''),
  }))
  const places = Object.values(channels)
    .filter(({ id }) => memberships[id])
    .map(({ id, kind, name, member_ids }) => ({
      id,
      name: foldLoosely(name),
      partnerId: kind === 'dm' ? (member_ids.find((one) => one !== me.id) ?? me.id) : undefined,
    }))
  const names = namesAmong(people, places)
  const query = parseSearch(typed, {
    ...names,
    channels: (name) => {
      const named = joined.find((id) => foldLoosely(id) === name)
      return named ? [named] : names.channels(name)
    },
    timeZone,
    now: Date.now(),
  })

  const { channelIds } = query
  // A name that is half typed, misspelt or out of date may well mean an encrypted conversation.
  const limited = channelIds?.every((id) => joined.includes(id)) ?? /(^| )in:\S/.test(folded)
  return {
    query,
    localIds: joined.filter((id) => channelIds?.includes(id) ?? true),
    server: !limited || encryptedIds.length === 0,
  }
}
