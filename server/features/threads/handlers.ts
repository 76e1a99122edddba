import { reads, writes } from '../../dispatch/handler'
import { threadReaders } from '../messages/access'
import { pageBefore } from '../messages/messages'
import { metered } from '../messages/metering'
import { toMessage } from '../messages/rows'
import { markThreadRead } from './followers'

export const threadHandlers = [
  reads('thread.list', threadReaders, ({ db, actor, message, params, services }) => {
    const thread_id = (message.in_thread ?? message).id
    return metered(services, actor.id, async () => ({
      messages: (await pageBefore(db, { thread_id }, params.before_seq, params.limit)).map(
        toMessage,
      ),
    }))
  }),

  writes('thread.mark_read', threadReaders, async (request) => {
    const { actor, message, params } = request
    await markThreadRead(request, (message.in_thread ?? message).id, actor.id, params.seq)
    return {}
  }),
]
