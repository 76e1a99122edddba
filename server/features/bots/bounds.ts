import { ParlorError } from '../../../protocol/errors'
import type { Role } from '../../../protocol/roles'
import { BUILT_IN_ROLES } from '../../../protocol/text/default-roles'
import { may, PERMISSIONS, rankOf, type Person } from '../../../protocol/text/permissions'
import { makerOf, personOf, placeOf, readRoles, type Standing } from '../../dispatch/actor'
import type { ChannelRow, Db, UserRow } from '../../store/tables'
import { membersAmong } from '../channels/channels'
import { isOpen, sees, type Holder } from '../channels/viewers'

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

function isBeyond(roles: Role[], maker: Person, { rank, permissions }: Role): boolean {
  const lacked = PERMISSIONS.filter((one) => !may(roles, maker, one))
  return rank > rankOf(roles, maker) || lacked.some((one) => permissions.includes(one))
}

/**
 * What a webhook must hold to be in a channel: the webhook itself if that will do, or else the
 * lowest further role. Its URL can only post, so the role gives nobody anything more.
 */
export function holdingToSee(
  maker: Standing,
  webhook: UserRow,
  channel: ChannelRow,
): Holder | undefined {
  const [{ roles }, place] = [maker, placeOf(channel)]
  if (sees(roles, webhook, place)) return webhook
  const held = JSON.parse(webhook.role_ids) as string[]
  const seeing = roles
    .filter(({ id }) => id === 'admin' || !BUILT_IN_ROLES.includes(id))
    .filter((role) => !isBeyond(roles, maker, role))
    .sort((a, b) => a.rank - b.rank)
    .map(({ id }): Holder =>
      id === 'admin'
        ? { role: 'admin', role_ids: webhook.role_ids }
        : { role: webhook.role, role_ids: JSON.stringify([...held, id].sort()) },
    )
    .filter((holding) => sees(roles, holding, place))
  const writes = (holding: Holder): boolean =>
    may(roles, personOf({ ...webhook, ...holding }), 'send', place)
  return seeing.find(writes) ?? seeing[0]
}

export async function requireWithinMaker(
  db: Db,
  roles: Role[],
  user: UserRow,
  given: Role[],
): Promise<void> {
  const maker = await makerOf(db, user)
  if (!maker) return
  const beyond = given.find((role) => isBeyond(roles, maker, role))
  if (!beyond) return
  throw new ParlorError(
    'forbidden',
    `“${beyond.name}” would put this bot above or beyond its maker.`,
    { field: 'role_ids' },
  )
}
