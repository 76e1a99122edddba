// A message crosses once, by the hand of the connection that sent it or that hears it. What came
// from a topic is tagged in the channel, and so is never carried back.
import type { Channel } from '../../../protocol/channels'
import type { Message } from '../../../protocol/messages'
import { plainText } from '../plain-text'
import type { Session } from '../session'
import type { Posting, Stamped } from './wire'

const FROM_TOPIC = 'topic'

export function bridgedChannels({ mirror }: Session): Channel[] {
  return mirror.rooms().filter(({ open }) => open)
}

export async function sayIfBridged(session: Session, posting: Posting): Promise<void> {
  const { channel: topic, message } = posting
  const channel = bridgedChannels(session).find(({ name }) => name === topic)
  if (!channel) return
  const text = typeof message === 'string' ? message : JSON.stringify(message)
  await session.say(channel.id, text, { tag: FROM_TOPIC })
}

/** Null for what the topic has had already, and for what nobody said. */
export function fromChannel(session: Session, said: Message): Stamped | null {
  const { mirror } = session
  const channel = mirror.channels.get(said.channel_id)
  if (!channel?.open || said.notice || said.deleted) return null
  if (session.tagOf(said) === FROM_TOPIC) return null
  const stamps = { id: said.id, at: said.created_at, sender: mirror.nameOf(said.author_id) }
  return { ...stamps, channel: channel.name, message: plainText(session, said), extra: {} }
}
