import { ParlorError } from '../../../protocol/errors'
import type { Role } from '../../../protocol/roles'
import { may, PERMISSIONS, rankOf } from '../../../protocol/text/permissions'
import { makerOf, placeOf, readRoles } from '../../dispatch/actor'
import type { ChannelRow, Db, UserRow } from '../../store/tables'
import { membersAmong } from '../channels/channels'
import { isOpen } from '../channels/viewers'

// `may` holds a bot to what its maker may do. These keep what it is given in line with that.

/** Bots are few and a list of people can be long, so the database is asked for the former. */
export async function botsMadeBy(db: Db, makerIds: string[]): Promise<string[]> {
  const makers = new Set<string | null>(makerIds)
  const bots = await db
    .selectFrom('users')
    .select(['id', 'maker_id'])
    .where('bot', '=', 1)
    .where('deleted', '=', 0)
    .execute()
  return bots.filter(({ maker_id }) => makers.has(maker_id)).map(({ id }) => id)
}

/** Call it once the newcomers are members. A bot that comes by itself has been judged by `may`. */
export async function admitBots(
  db: Db,
  channel: ChannelRow,
  userIds: string[],
  adderId: string | null,
): Promise<void> {
  if (userIds.length === 0) return
  const bots = await db
    .selectFrom('users')
    .selectAll()
    .where('id', 'in', userIds)
    .where('bot', '=', 1)
    .execute()
  for (const bot of bots) {
    const refuse = (why: string): never => {
      throw new ParlorError('forbidden', `${bot.username} is a bot, and ${why}.`, {
        field: 'user_id',
      })
    }
    if (channel.encrypted_seq !== null) refuse('cannot be in an encrypted conversation')
    const maker = await makerOf(db, bot)
    if (!maker || bot.id === adderId || channel.kind === 'dm') continue
    const follows = isOpen(channel)
      ? may(await readRoles(db), maker, 'view', placeOf(channel))
      : (await membersAmong(db, channel.id, [maker.id])).length > 0
    if (!follows) refuse('can be only where its maker can read too. Add its maker first')
  }
}

export async function requireWithinMaker(
  db: Db,
  roles: Role[],
  user: UserRow,
  given: Role[],
): Promise<void> {
  const maker = await makerOf(db, user)
  if (!maker) return
  const lacked = PERMISSIONS.filter((one) => !may(roles, maker, one))
  const beyond = given.find(
    ({ rank, permissions }) =>
      rank > rankOf(roles, maker) || lacked.some((one) => permissions.includes(one)),
  )
  if (!beyond) return
  throw new ParlorError(
    'forbidden',
    `“${beyond.name}” would put this bot above or beyond its maker.`,
    { field: 'role_ids' },
  )
}
