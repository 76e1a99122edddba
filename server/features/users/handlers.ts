import { sql } from 'kysely'
import type { Reply } from '../../../protocol/contract'
import { foldLoosely } from '../../../protocol/text/fold'
import { reads, type Request } from '../../dispatch/handler'
import { signedIn } from '../../dispatch/permissions'
import type { Unit } from '../../store/store'
import { toUser, USER_COLUMNS } from './users'

async function pageOfPeople({
  db,
  params,
  services,
}: Unit & Request<{ after?: string; limit?: number; query?: string }>): Promise<
  Reply<'user.list'>
> {
  const limit = params.limit ?? services.limits.user_page
  const wanted = foldLoosely(params.query ?? '').replace(/[!%_]/g, '!$&')
  const rows = await db
    .selectFrom('users')
    .select([...USER_COLUMNS, 'username_key'])
    .where('confined_to', 'is', null)
    .$if(params.query !== undefined, (search) => search.where('deleted', '=', 0))
    .where('username_key', '>', params.after ?? '')
    .where(sql<boolean>`search_key like ${`%${wanted}%`} escape '!'`)
    .orderBy('username_key')
    .limit(limit + 1)
    .execute()
  const page = rows.slice(0, limit)
  return { users: page.map(toUser), next: rows.length > limit ? page.at(-1)!.username_key : null }
}

export const userHandlers = [
  reads('user.list', signedIn, pageOfPeople),
  reads('user.search', signedIn, pageOfPeople),

  reads('contact.list', signedIn, async ({ db, actor }) => ({
    users: (
      await db
        .selectFrom('members as mine')
        .innerJoin('channels', 'channels.id', 'mine.channel_id')
        .innerJoin('members as theirs', 'theirs.channel_id', 'channels.id')
        .innerJoin('users', 'users.id', 'theirs.user_id')
        .innerJoin('messages as latest', (join) =>
          join.onRef('latest.channel_id', '=', 'channels.id').onRef('latest.seq', '=', 'last_seq'),
        )
        .select(USER_COLUMNS)
        .where('mine.user_id', '=', actor.id)
        .where('theirs.user_id', '!=', actor.id)
        .where('kind', '=', 'dm')
        .$if(actor.plain_only === true, (plain) => plain.where('encrypted_seq', 'is', null))
        .where('deleted', '=', 0)
        .orderBy('latest.number', 'desc')
        .execute()
    ).map(toUser),
  })),
]
