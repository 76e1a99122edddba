import { formatLink } from '../../../protocol/links'
import { findActor, requireConfirmed } from '../../dispatch/actor'
import { inSteps, reads, writes } from '../../dispatch/handler'
import { permitted } from '../../dispatch/permissions'
import { deleteAccount } from '../account/deletion'
import { finishErasures } from '../account/erasure'
import { audit } from '../oversight/audit'
import { announceUsers, toUser } from '../users/users'
import { createBot, listBots, requireManaged } from './bots'
import { commandHandlers } from './command-handlers'
import { tokenHandlers } from './token-handlers'
import { webhookHandlers } from './webhook-handlers'

const managers = permitted('manage_bots')

export const botHandlers = [
  ...tokenHandlers,
  ...commandHandlers,
  ...webhookHandlers,

  writes(
    'bot.create',
    managers,
    async (request) => {
      const { actor, params, services } = request
      const row = await createBot(request, { ...params, maker_id: actor.id }, services.limits)
      await announceUsers(request)
      await audit(request, actor.id, { action: 'bot.create', user_id: row.id })
      return { bot: { user: toUser(row), maker_id: actor.id, commands: [] } }
    },
    'changes_per_second',
  ),

  reads('bot.list', managers, async ({ db, services }) => ({
    bots: await listBots(db),
    address: formatLink({ ...services.links.address(), ticket: null }),
  })),

  inSteps('bot.delete', managers, async ({ caller, params: { bot_id, messages }, services }) => {
    await services.store.write(async (unit) => {
      const actor = await findActor(unit.db, caller.identity)
      const bot = await requireManaged(unit.db, actor, bot_id)
      requireConfirmed(actor, services.limits)
      await deleteAccount({ ...unit, services }, bot, messages, 'This bot was deleted.')
      await audit(unit, actor.id, {
        action: 'bot.delete',
        details: { name: bot.username, messages },
      })
    })
    await finishErasures(services)
    return {}
  }),
]
