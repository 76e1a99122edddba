import type { Limits } from '../../protocol/limits'
import type { TopicName } from '../../protocol/topics'
import type { TopicActivity } from '../../protocol/traffic'

export interface Logged {
  topic: TopicName
  at: number
  /** The whole message. Parsed, it could take many times the memory that it is counted for. */
  json: string
  bytes: number
  /** Whether a gateway guest sent it, or else whether such guests may read it. */
  guests?: 'from' | 'for'
}

export type TopicCount = Pick<TopicActivity, 'topic' | 'messages' | 'last_minute' | 'last_at'>

/** The latest messages on all topics, and how busy each topic is. */
export interface TopicLog {
  append(message: Logged): Promise<void>
  newestFirst(topic?: TopicName): Promise<Logged[]>
  counts(now: number): Promise<TopicCount[]>
}

interface Tally {
  messages: number
  lastAt: number
  /** Messages by the second in which they came. */
  seconds: Map<number, number>
}

const secondOf = (time: number): number => Math.floor(time / 1000)

function forgetOld({ seconds }: Tally, now: number): void {
  for (const second of seconds.keys()) {
    if (Math.abs(secondOf(now) - second) >= 60) seconds.delete(second)
  }
}

export class MemoryTopicLog implements TopicLog {
  private readonly messages: Logged[] = []
  private bytes = 0
  /** The topic that has been quiet longest comes first. */
  private readonly tallies = new Map<TopicName, Tally>()

  constructor(private readonly limits: Limits) {}

  append(message: Logged): Promise<void> {
    const { topic_log_messages, topic_log_bytes } = this.limits
    this.messages.push(message)
    this.bytes += message.bytes
    while (this.messages.length > topic_log_messages || this.bytes > topic_log_bytes) {
      this.bytes -= this.messages.shift()!.bytes
    }
    this.count(message)
    return Promise.resolve()
  }

  newestFirst(topic?: TopicName): Promise<Logged[]> {
    const wanted = this.messages.filter((one) => topic === undefined || one.topic === topic)
    return Promise.resolve(wanted.reverse())
  }

  counts(now: number): Promise<TopicCount[]> {
    const counts = [...this.tallies].map(([topic, tally]) => {
      forgetOld(tally, now)
      const last_minute = [...tally.seconds.values()].reduce((sum, count) => sum + count, 0)
      return { topic, messages: tally.messages, last_minute, last_at: tally.lastAt }
    })
    return Promise.resolve(counts)
  }

  private count({ topic, at }: Logged): void {
    const { messages = 0, seconds = new Map<number, number>() } = this.tallies.get(topic) ?? {}
    const tally = { messages: messages + 1, lastAt: at, seconds }
    if (!seconds.has(secondOf(at))) forgetOld(tally, at)
    seconds.set(secondOf(at), (seconds.get(secondOf(at)) ?? 0) + 1)
    this.tallies.delete(topic)
    this.tallies.set(topic, tally)
    for (const quietest of this.tallies.keys()) {
      if (this.tallies.size <= this.limits.traffic_topics) break
      this.tallies.delete(quietest)
    }
  }
}
