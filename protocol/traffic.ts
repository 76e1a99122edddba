import { z } from 'zod'
import { heading, progress, site } from './addressed'
import { empty, id, timestamp } from './fields'
import { method } from './method'
import { dataFormat, messageSource } from './routed'
import { topicName } from './topics'

const topicTraffic = z.object({
  kind: z.literal('topic'),
  id,
  at: timestamp,
  source: messageSource,
  topic: topicName,
  format: dataFormat,
  bytes: z.int(),
  /** The number of sockets that it went to. */
  reached: z.int(),
  /** The start of its data as JSON. Null if that is binary, or the watcher may not `subscribe`. */
  preview: z.string().nullable(),
})

/** It never holds the message's data, or the reason for which it was rejected. */
const addressedTraffic = z.object({
  kind: z.literal('addressed'),
  ...heading.shape,
  bytes: z.int(),
  ...progress.shape,
})

const trafficEntry = z.discriminatedUnion('kind', [topicTraffic, addressedTraffic])

const topicActivity = z.object({
  topic: topicName,
  /** Sockets that follow it by name. */
  subscribers: z.int(),
  /** The first ten accounts among them. */
  subscriber_ids: z.array(id),
  /** Since the server started. */
  messages: z.int(),
  last_minute: z.int(),
  last_at: timestamp.nullable(),
})

/** Keeps what has this in a name, a type or a tag, whatever its letter case. */
const text = z.string().max(100).default('')

const trafficFilter = z.object({ text, kind: z.enum(['topic', 'addressed']).optional() })

export type TopicTraffic = z.infer<typeof topicTraffic>
export type AddressedTraffic = z.infer<typeof addressedTraffic>
export type TrafficEntry = z.infer<typeof trafficEntry>
export type TopicActivity = z.infer<typeof topicActivity>
export type TrafficFilter = z.infer<typeof trafficFilter>

export const trafficMethods = {
  /** For those who may `view_traffic`. Each list holds at most `traffic_rows`. */
  'traffic.overview': method(
    z.object({ text }),
    z.object({
      /** The busiest first. */
      topics: z.array(topicActivity),
      /** Those that are connected first. */
      sites: z.array(site),
      /** The newest first. */
      undeliverable: z.array(addressedTraffic),
      /** How many match, listed or not. */
      totals: z.object({ topics: z.int(), sites: z.int(), undeliverable: z.int() }),
    }),
  ),
  /** For those who may `view_traffic`, on a socket. Starts `traffic.seen`, or changes its filter. */
  'traffic.watch': method(trafficFilter, empty),
  /** For those who may `view_traffic`, on a socket. */
  'traffic.unwatch': method(empty, empty),
}

export const trafficEvents = {
  /** To watchers, oldest first. A message that was pending comes again when it has ended. */
  'traffic.seen': z.object({
    entries: z.array(trafficEntry),
    /** How many more there were than `traffic_batch`. */
    skipped: z.int(),
  }),
  /** To a watcher that may no longer `view_traffic`. */
  'traffic.unwatched': empty,
}
