import { foldLoosely } from '../../../protocol/text/fold'
import type { SearchContext } from '../../../protocol/text/search-query'
import { Groups } from '../../groups'
import type { ChannelRow, Db } from '../../store/tables'

export type Readable = Pick<ChannelRow, 'id' | 'name' | 'pair_key'>

function listed(ids: ReadonlySet<string>): string[] | undefined {
  return ids.size > 0 ? [...ids] : undefined
}

/** What the names in a query can stand for. A channel that the user cannot read is unknown. */
export async function namesFor(
  db: Db,
  userId: string,
  readable: Readable[],
  query: string,
): Promise<Pick<SearchContext, 'people' | 'channels' | 'chatsWith'>> {
  const usernames = new Groups<string>()
  const displayNames = new Groups<string>()
  const channels = new Groups<string>()
  if (/(from|in):/.test(foldLoosely(query))) {
    const users = await db
      .selectFrom('users')
      .select(['id', 'search_key'])
      .where('confined_to', 'is', null)
      .execute()
    for (const { id, search_key } of users) {
      const [username = '', displayName] = search_key.split('\n')
      usernames.add(username, id)
      if (displayName) displayNames.add(displayName, id)
    }
    for (const { id, name } of readable) if (name) channels.add(foldLoosely(name), id)
  }
  const people = (name: string): string[] | undefined =>
    listed(usernames.of(name)) ?? listed(displayNames.of(name))
  return {
    people,
    channels: (name) => listed(channels.of(name)),
    chatsWith(name) {
      const pairs = people(name)?.map((id) => [userId, id].sort().join(' '))
      return (
        pairs &&
        readable.filter(({ pair_key }) => pairs.includes(pair_key ?? '')).map(({ id }) => id)
      )
    },
  }
}
