import { ParlorError } from '../../../protocol/errors'
import { formatLink } from '../../../protocol/links'
import { requireConfirmed, requirePermission, type Actor } from '../../dispatch/actor'
import { reads, writes } from '../../dispatch/handler'
import { channelViewers, type Rule } from '../../dispatch/permissions'
import type { Db, UserRow } from '../../store/tables'
import { revokeDevices } from '../auth/devices'
import { audit } from '../oversight/audit'
import { requireUser } from '../users/users'
import { requireManaged } from './bots'
import { issueToken, REVOKED, tokensOf, toToken } from './tokens'

/** Anyone for their own account, so that tokens can be revoked after `make_tokens` is lost. */
const tokenKeepers: Rule<{ bot_id?: string }, { actor: Actor; holder: UserRow }> = {
  public: false,
  async grant(db, actor, { bot_id }) {
    if (actor.confined_to) requirePermission(actor, 'make_tokens')
    const holder = await (bot_id ? requireManaged(db, actor, bot_id) : requireUser(db, actor.id))
    if (holder.webhook_for === null) return { actor, holder }
    throw new ParlorError('invalid_request', 'A webhook has a URL, and no tokens.', {
      field: 'bot_id',
    })
  },
}

/** A bot's token reads all that is said to the bot, which was entrusted to its maker alone. */
function requireMaker(actor: Actor, { maker_id }: UserRow): void {
  if (maker_id === null ? actor.role === 'owner' : maker_id === actor.id) return
  const who = maker_id === null ? 'the owner' : 'its maker'
  throw new ParlorError('forbidden', `Only ${who} can make a token for this bot.`)
}

async function checkChannels(db: Db, actor: Actor, ids: string[]): Promise<void> {
  for (const channel_id of ids) {
    const { kind } = (await channelViewers.grant(db, actor, { channel_id })).channel
    if (kind === 'public' || kind === 'private') continue
    throw new ParlorError(
      'invalid_request',
      'A token can be limited to channels, but not to direct conversations or groups.',
      { field: 'channel_ids' },
    )
  }
}

export const tokenHandlers = [
  writes(
    'token.create',
    tokenKeepers,
    async (request) => {
      const { db, actor, holder, params } = request
      const { limits, links } = request.services
      if (holder.bot) requireMaker(actor, holder)
      else requirePermission(actor, 'make_tokens')
      await checkChannels(db, actor, params.channel_ids ?? [])
      const issued = await issueToken(request, holder.id, params, limits)
      // Last, as ever. A refusal undoes the write.
      requireConfirmed(actor, limits)
      if (holder.bot)
        await audit(request, actor.id, {
          action: 'token.create',
          user_id: holder.id,
          details: { name: params.name },
        })
      return { ...issued, address: formatLink({ ...links.address(), ticket: null }) }
    },
    'changes_per_second',
  ),

  reads('token.list', tokenKeepers, async ({ db, holder }) => ({
    tokens: (await tokensOf(db, holder.id)).map(toToken),
  })),

  writes('token.revoke', tokenKeepers, async (request) => {
    const { db, actor, holder, params } = request
    const token = (await tokensOf(db, holder.id)).find(({ id }) => id === params.token_id)
    if (!token) throw new ParlorError('not_found', 'There is no such token.', { field: 'token_id' })
    await revokeDevices(request, [token], REVOKED)
    if (holder.bot)
      await audit(request, actor.id, {
        action: 'token.revoke',
        user_id: holder.id,
        details: { name: token.name },
      })
    return {}
  }),
]
