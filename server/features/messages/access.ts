import type { Message } from '../../../protocol/messages'
import { findJoined, type InChannel, type Rule } from '../../dispatch/permissions'
import { findMessage, noSuchMessage } from './messages'

export interface AtMessage extends InChannel {
  message: Message
}

function readersOf<Field extends string>(field: Field): Rule<Record<Field, string>, AtMessage> {
  return {
    public: false,
    async grant(db, actor, params) {
      const message = await findMessage(db, params[field])
      const found = message && (await findJoined(db, actor, message.channel_id))
      if (!message || !found) throw noSuchMessage(field)
      return { ...found, message }
    },
  }
}

export const messageReaders = readersOf('message_id')
export const threadReaders = readersOf('thread_id')
