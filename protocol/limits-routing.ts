const KiB = 1024
const MiB = 1024 * KiB
const SECOND = 1000
const MINUTE = 60 * SECOND

export const routingLimits = {
  /** A topic's name, a component's, and an addressed message's type and each of its tags. */
  routing_name_characters: 100,
  /** The `data` of a topic's or an addressed message, with `extra`, written as JSON. */
  routed_bytes: 64 * KiB,
  /** All that one user publishes and addresses. */
  routed_bytes_per_second: MiB,

  /** Topics that one socket follows. */
  topic_subscriptions: 100,
  /** Published by one user. */
  topic_messages_per_second: 40,
  /** The log of all topics. Beyond it, the oldest messages go. */
  topic_log_messages: 1000,
  /** The size of that log. */
  topic_log_bytes: 4 * MiB,
  /** One answer of `topic.log`, which ends early for it. */
  topic_log_page_bytes: 512 * KiB,

  /** Sites on a server. */
  sites: 5000,
  /** Sites that one account holds. */
  sites_per_user: 50,
  /** Components that one socket announces. */
  site_components: 100,

  /** Sent by one user. */
  addressed_messages_per_second: 40,
  /** Messages to all, by one user. */
  broadcasts_per_minute: 120,
  /** Tags on an addressed message. */
  address_tags: 10,
  /** Further attempts that a sender can ask for. */
  address_retries: 20,
  /** The pause before the first retry. Each later one is twice as long. */
  address_retry_ms: SECOND,
  /** The longest pause between attempts. */
  address_retry_longest_ms: MINUTE,
  /** The least time that a recipient has to acknowledge a message. */
  address_ack_ms: 5 * SECOND,
  /** A message that still waits after this time fails. */
  address_life_ms: 30 * MINUTE,
  /** Unacknowledged messages from one sender to one user or component. Further ones wait. */
  address_window: 16,
  /** Messages that are pending for one user or site. */
  address_queue: 1000,
  /** Those of them that are from one sender. */
  address_queue_share: 100,
  /** The size of what is pending for one user or site. A message counts as its data and 1 KiB. */
  address_queue_bytes: 8 * MiB,
  /** The size of all that is pending from one sender. */
  address_sender_bytes: 2 * MiB,
  /** The size of all that is pending on a server. */
  address_server_bytes: 64 * MiB,
  /** The reason given with `address.nack`. */
  address_reason_characters: 500,
  /** How long a request can wait for a message's outcome. */
  address_wait_ms: 25 * SECOND,
  /** Requests of one user that wait for an outcome at once. */
  address_waiting_requests: 20,
  /** How long the fate of a message that has ended can be asked for. */
  address_fate_ms: 60 * MINUTE,
  /** Fates that are kept for one sender. Beyond it, the oldest go. */
  address_fates_per_user: 1000,
  /** Fates that are kept on a server. */
  address_fates: 20_000,

  /** Sockets that watch live traffic. */
  traffic_watchers: 20,
  /** The time between two `traffic.seen` events on a socket. */
  traffic_pace_ms: 250,
  /** Entries in one `traffic.seen`. Older ones are only counted. */
  traffic_batch: 25,
  /** What a watcher is shown of a topic's message. */
  traffic_preview_characters: 160,
  /** Topics, sites and undeliverable messages in `traffic.overview`, each. */
  traffic_rows: 200,
  /** Topics whose messages are counted. Beyond it, the one that has been quiet longest goes. */
  traffic_topics: 1000,
  /** Calls of `traffic.overview` by one user. */
  traffic_overviews_per_minute: 120,
}
