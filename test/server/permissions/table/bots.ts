import { ADMINS, MEMBERS, OWNER, READERS, WRITERS, type Table } from '../rules'
import type { Scene } from '../scene'

async function bot({ owner, name }: Scene) {
  return { bot_id: (await owner.request('bot.create', { username: name() })).bot.user.id }
}

async function webhook({ owner, room, name }: Scene) {
  const made = await owner.request('webhook.create', { ...room, name: name() })
  return { bot_id: made.webhook.user.id }
}

export const table: Table = {
  'bot.create': { who: ADMINS, given: ({ name }) => ({ username: name() }) },
  'bot.list': { who: ADMINS },
  'bot.delete': { who: ADMINS, given: bot, confirmed: true },
  'token.create': [
    { when: 'for oneself', who: MEMBERS, given: () => ({ name: 'Script' }), confirmed: true },
    {
      when: 'for the owner’s bot',
      who: OWNER,
      given: async (scene) => ({ ...(await bot(scene)), name: 'Script' }),
      confirmed: true,
    },
  ],
  'token.list': [
    { when: 'one’s own', who: READERS },
    { when: 'a bot’s', who: ADMINS, given: bot },
  ],
  'token.revoke': [
    { when: 'one’s own', who: READERS, given: () => ({ token_id: 'none' }), reaches: 'not_found' },
    {
      when: 'a bot’s',
      who: ADMINS,
      async given(scene) {
        const its = await bot(scene)
        const { token } = await scene.owner.request('token.create', { ...its, name: 'Script' })
        return { ...its, token_id: token.id }
      },
    },
  ],
  'webhook.create': { who: ADMINS, given: ({ room, name }) => ({ ...room, name: name() }) },
  'webhook.list': { who: ADMINS },
  'webhook.renew': { who: ADMINS, given: webhook },
  'webhook.revoke': { who: ADMINS, given: webhook },
  'command.register': { who: [], given: () => ({ commands: [] }) },
  'command.list': { who: READERS, given: ({ room }) => room },
  'command.invoke': {
    who: WRITERS,
    given: ({ room }) => ({ ...room, name: 'roll' }),
    reaches: 'not_found',
  },
  'command.reply': { who: [], given: () => ({ invocation_id: 'none', text: 'Six' }) },
}
