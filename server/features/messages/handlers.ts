import { reads, writes } from '../../dispatch/handler'
import { channelMembers } from '../../dispatch/permissions'
import { messageReaders } from './access'
import { deleteMessage, editMessage, pin, react, reactSealed } from './changes'
import { readHistory } from './history'
import { metered } from './metering'
import { toMessage } from './rows'
import { sendMessage } from './send'

export const messageHandlers = [
  writes(
    'message.send',
    channelMembers,
    async (request) => ({ message: await sendMessage(request, request.params) }),
    'sends_per_second',
  ),

  reads('message.list', channelMembers, ({ db, actor, channel, params, services }) =>
    metered(services, actor.id, async () => ({
      messages: (await readHistory(db, channel, params)).map(toMessage),
    })),
  ),

  reads('message.get', messageReaders, ({ message }) => Promise.resolve({ message })),

  writes(
    'message.edit',
    messageReaders,
    async (request) => ({
      message: await editMessage(request, request.params.text, request.params.sealed),
    }),
    'changes_per_second',
  ),

  writes(
    'message.delete',
    messageReaders,
    async (request) => ({ message: await deleteMessage(request) }),
    'changes_per_second',
  ),

  writes(
    'message.react',
    messageReaders,
    async (request) => {
      const { emoji, on, sealed = null } = request.params
      return { message: await (emoji ? react(request, emoji, on) : reactSealed(request, sealed)) }
    },
    'changes_per_second',
  ),

  writes(
    'message.pin',
    messageReaders,
    async (request) => ({ message: await pin(request, request.params.on) }),
    'changes_per_second',
  ),

  reads('pin.list', channelMembers, ({ db, actor, channel, services }) =>
    metered(services, actor.id, async () => {
      const rows = await db
        .selectFrom('messages')
        .selectAll()
        .where('channel_id', '=', channel.id)
        .where('pinned_at', 'is not', null)
        .orderBy('pinned_at', 'desc')
        .execute()
      return { messages: rows.map(toMessage) }
    }),
  ),
]
