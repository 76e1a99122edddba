import { foldLoosely } from '../../../protocol/text/fold'
import { namesAmong } from '../../../protocol/text/search-names'
import type { ChannelRow, Db } from '../../store/tables'

export type Readable = Pick<ChannelRow, 'id' | 'name' | 'pair_key'>

/** What the names in a query can stand for. A channel that the user cannot read is unknown. */
export async function namesFor(
  db: Db,
  userId: string,
  readable: Readable[],
  query: string,
): Promise<ReturnType<typeof namesAmong>> {
  if (!/(from|in):/.test(foldLoosely(query))) return namesAmong([], [])
  const users = await db
    .selectFrom('users')
    .select(['id', 'search_key'])
    .where('confined_to', 'is', null)
    .execute()
  return namesAmong(
    users.map(({ id, search_key }) => {
      const [username = '', displayName] = search_key.split('\n')
      return { id, username, displayName }
    }),
    readable.map(({ id, name, pair_key }) => ({
      id,
      name: foldLoosely(name),
      partnerId: pair_key
        ? (pair_key.split(' ').find((one) => one !== userId) ?? userId)
        : undefined,
    })),
  )
}
