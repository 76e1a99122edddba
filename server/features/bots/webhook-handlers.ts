import { ParlorError } from '../../../protocol/errors'
import { personOf, requirePermission, type Actor } from '../../dispatch/actor'
import { reads, writes, type Work } from '../../dispatch/handler'
import { membersWho, permitted, type InChannel, type Rule } from '../../dispatch/permissions'
import type { UserRow } from '../../store/tables'
import { addMember } from '../channels/members'
import { audit } from '../oversight/audit'
import { announceUsers, changeUser } from '../users/users'
import { holdingToSee } from './bounds'
import { createBot, livingBots, requireManaged } from './bots'
import { issueUrl, revokeUrl, toWebhook } from './webhooks'

const makers = membersWho('manage_bots')

const webhookKeepers: Rule<{ bot_id: string }, { actor: Actor; bot: UserRow; channelId: string }> =
  {
    public: false,
    async grant(db, actor, { bot_id }) {
      const bot = await requireManaged(db, actor, bot_id)
      if (bot.webhook_for) return { actor, bot, channelId: bot.webhook_for }
      throw new ParlorError('not_found', 'There is no such webhook.', { field: 'bot_id' })
    },
  }

async function seat(work: Work & InChannel, bot: UserRow): Promise<UserRow> {
  const { actor, channel } = work
  const refuse = (message: string): never => {
    throw new ParlorError('invalid_request', message, { field: 'channel_id' })
  }
  if (channel.kind === 'dm' || channel.kind === 'group' || channel.encrypted_seq !== null)
    refuse('A webhook posts in a channel, not in a direct, group or encrypted conversation.')
  requirePermission(actor, 'send', channel)
  requirePermission(actor, channel.password_hash ? 'manage_channels' : 'add_people', channel)
  const holding =
    holdingToSee(actor, bot, channel) ??
    refuse('None of the roles that you could give a webhook can see this channel.')
  const seated = holding === bot ? bot : await changeUser(work, bot, holding)
  await addMember(work, { ...personOf(seated), roles: actor.roles })
  return seated
}

export const webhookHandlers = [
  writes(
    'webhook.create',
    makers,
    async (request) => {
      const { actor, channel, params, services } = request
      const given = { username: params.name, maker_id: actor.id, webhook_for: channel.id }
      const bot = await createBot(request, given, services.limits)
      await announceUsers(request)
      const seated = await seat(request, bot)
      await audit(request, actor.id, { action: 'webhook.create', user_id: bot.id, channel })
      return issueUrl(request, actor, seated, channel.id)
    },
    'changes_per_second',
  ),

  reads('webhook.list', permitted('manage_bots'), async ({ db, actor }) => {
    const rows = await livingBots(db)
      .where('webhook_for', 'is not', null)
      .orderBy('username_key')
      .execute()
    return { webhooks: await Promise.all(rows.map((row) => toWebhook(db, actor, row))) }
  }),

  writes(
    'webhook.renew',
    webhookKeepers,
    async (request) => {
      const { db, actor, channelId } = request
      const found = await makers.grant(db, actor, { channel_id: channelId })
      const bot = { ...request.bot, maker_id: actor.id }
      await db.updateTable('users').set({ maker_id: actor.id }).where('id', '=', bot.id).execute()
      const seated = await seat({ ...request, ...found }, bot)
      await audit(request, actor.id, { action: 'webhook.renew', user_id: bot.id })
      return issueUrl(request, actor, seated, channelId)
    },
    'changes_per_second',
  ),

  writes('webhook.revoke', webhookKeepers, async (request) => {
    const { actor, bot } = request
    await revokeUrl(request, bot.id)
    await audit(request, actor.id, { action: 'webhook.revoke', user_id: bot.id })
    return {}
  }),
]
