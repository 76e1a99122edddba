import { z } from 'zod'
import { boundedList, id, timestamp } from './fields'
import { method } from './method'
import {
  dataFormat,
  fitsFormat,
  givenData,
  givenRoute,
  hearing,
  messageSource,
  MISFIT,
  routingName,
} from './routed'

/** Subscribing to it follows every topic. */
export const ANY_TOPIC = '*'

/** `42` and `"42"` are different topics. */
export const topicName = z.union([z.string(), z.number()])

const topicMessage = z.object({
  id,
  at: timestamp,
  topic: topicName,
  source: messageSource,
  format: dataFormat,
  data: z.unknown(),
  extra: z.record(z.string(), z.unknown()).optional(),
})

export type TopicName = z.infer<typeof topicName>
export type TopicMessage = z.infer<typeof topicMessage>

const textName = routingName('A topic’s name')

// Checked after the union, which would put a fault of its own in place of one that names the limit.
const topic = z.union([z.string(), z.number()]).superRefine((name, context) => {
  if (typeof name === 'number') return
  for (const issue of textName.safeParse(name).error?.issues ?? []) context.addIssue({ ...issue })
})
const chosen = z.object({
  topics: boundedList(topic, 'The number of topics', 'topic_subscriptions'),
})
const followed = z.object({
  /** All that this socket now follows. */
  topics: z.array(topicName),
})

export const topicMethods = {
  /**
   * For those who may `subscribe`, on a socket, with or without `sync.start`. Adds topics to those
   * that it follows; `*` stands for all. Repeating it is harmless, and renews it after a reconnect.
   */
  'topic.subscribe': method(chosen.extend(hearing), followed),
  /** For those who may `subscribe`, on a socket. */
  'topic.unsubscribe': method(
    chosen,
    followed.extend({
      /** Those of the given topics that it had followed. */
      removed: z.array(topicName),
    }),
  ),
  /** For those who may `publish`. Reaches every socket that follows the topic, except this one. */
  'topic.publish': method(
    z
      .object({
        topic: topic.refine((name) => name !== ANY_TOPIC, {
          message: '“*” stands for all topics. Publish on one of them.',
        }),
        ...givenData,
        ...givenRoute,
        /** Any further keys. They are passed on as they are, apart from the server's stamps. */
        extra: z.record(z.string(), z.unknown()).optional(),
      })
      .refine(fitsFormat, MISFIT),
    z.object({
      message: topicMessage,
      /** The number of sockets that it went to. */
      reached: z.int(),
    }),
  ),
  /**
   * For those who may `subscribe`. The latest messages, newest first, from `start` up to but not
   * including `end`. A negative position counts from the oldest. A restart empties the log.
   */
  'topic.log': method(
    z.object({
      /** Without it, or with `*`, all topics. */
      topic: topic.optional(),
      start: z.int().default(0),
      /** Without it, 100 after `start`. */
      end: z.int().optional(),
      ...hearing,
    }),
    z.object({
      messages: z.array(topicMessage),
      /** How many there are to slice. */
      total: z.int(),
      /** Whether the slice ends early, for `topic_log_page_bytes`. */
      truncated: z.boolean(),
    }),
  ),
}

export const topicEvents = {
  /** To each socket that follows the topic or `*`, once. */
  'topic.message': topicMessage,
  /** To a socket that may no longer `subscribe`: the topics that it has lost. */
  'topic.unsubscribed': z.object({ topics: z.array(topicName) }),
}
