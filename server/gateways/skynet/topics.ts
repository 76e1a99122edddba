import type { Params } from '../../../protocol/contract'
import type { TopicMessage } from '../../../protocol/topics'
import type { Session } from '../session'
import { unpack } from './cbor'
import { extraIn, type Posting, type Stamped } from './wire'

export function toTopic({ channel, message, exact, extra }: Posting): Params<'topic.publish'> {
  if (!exact) return { topic: channel, data: message, extra }
  const data = Buffer.from(exact).toString('base64')
  return { topic: channel, format: 'binary', data, extra: { ...extra, parlor_cbor: true } }
}

export function fromTopic({ mirror }: Session, published: TopicMessage): Stamped {
  const { id, at, topic, source, format, data, extra = {} } = published
  const packed = format === 'binary' && extra.parlor_cbor === true && typeof data === 'string'
  const content = (packed && unpack(Buffer.from(data, 'base64'))) || { message: data }
  const sender = mirror.nameOf(source.user_id)
  return { id, at, sender, channel: topic, extra: extraIn(extra), ...content }
}
