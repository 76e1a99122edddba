import { reads, writes } from '../../dispatch/handler'
import { channelMembers } from '../../dispatch/permissions'
import { appendMessage, pageBefore, toMessage } from './messages'
import { metered } from './metering'

export const messageHandlers = [
  writes(
    'message.send',
    channelMembers,
    async (request) => {
      const { db, actor, params, services } = request
      const stored = await db
        .selectFrom('messages')
        .selectAll()
        .where('channel_id', '=', params.channel_id)
        .where('author_id', '=', actor.id)
        .where('client_id', '=', params.client_id)
        .executeTakeFirst()
      if (stored) return { message: toMessage(stored) }
      const draft = { ...params, author_id: actor.id }
      return { message: await appendMessage(request, services.runId, draft) }
    },
    'sends_per_second',
  ),

  reads('message.list', channelMembers, ({ db, actor, channel, params, services }) => {
    const before = params.before_seq ?? channel.last_seq + 1
    return metered(services, actor.id, async () => ({
      messages: (await pageBefore(db, channel.id, before, params.limit)).map(toMessage),
    }))
  }),
]
