import { setTimeout as delay } from 'node:timers/promises'
import type { Figures } from '..'
import { cpuMicroseconds } from './usage'
import { textOf, Wire, within, type Script } from './wire'

const RATES = [20, 500]
const WARM_UP_RATE = 200
const PATIENCE_MS = 120_000
const BUCKETS_PER_MS = 10

/** A running chat server, and how to speak to it. */
export interface Contender {
  pid: number
  scriptOf(index: number): Script
  say(text: string): string | Buffer
  stop(): Promise<void>
}

/** Counts a message for a socket only if it is later than the last: so never twice or out of order. */
class Deliveries {
  readonly sentAt: number[] = []
  count = 0
  private readonly times = new Uint32Array(PATIENCE_MS * BUCKETS_PER_MS)

  listener(): (number: number, at: number) => void {
    let last = -1
    return (number, at) => {
      if (number <= last) return
      last = number
      this.count++
      const bucket = Math.floor((at - this.sentAt[number]!) * BUCKETS_PER_MS)
      this.times[Math.min(bucket, this.times.length - 1)]!++
    }
  }

  reset(): void {
    this.count = 0
    this.times.fill(0)
  }

  percentileMs(share: number): number {
    let seen = 0
    const bucket = this.times.findIndex((count) => (seen += count) >= this.count * share)
    return (bucket + 1) / BUCKETS_PER_MS
  }
}

/** One more socket sends, and `sockets` listen. Stops the server. */
export async function measureRoom(
  server: Contender,
  sockets: number,
  seconds: number,
): Promise<Figures> {
  const deliveries = new Deliveries()
  const { sentAt } = deliveries
  const sender = new Wire(server.scriptOf(0), () => undefined)
  const wires = [sender]

  const talk = async (rate: number, forSeconds: number): Promise<Figures> => {
    const messages = Math.ceil(rate * forSeconds)
    deliveries.reset()
    const [cpuBefore, started] = [cpuMicroseconds(server.pid), performance.now()]
    for (let sent = 0; sent < messages; sent++) {
      const wait = started + (sent * 1000) / rate - performance.now()
      if (wait > 0) await delay(wait)
      sender.send(server.say(textOf(sentAt.push(performance.now()) - 1)))
    }
    await within(PATIENCE_MS, () => deliveries.count >= messages * sockets)
    return {
      [`${rate}_cpu_us`]: (cpuMicroseconds(server.pid) - cpuBefore) / deliveries.count,
      [`${rate}_p50_ms`]: deliveries.percentileMs(0.5),
      [`${rate}_p99_ms`]: deliveries.percentileMs(0.99),
      [`${rate}_lost`]: messages * sockets - deliveries.count,
    }
  }

  try {
    if (!(await within(30_000, () => sender.ready))) throw new Error('The server did not answer.')
    for (let index = 1; index <= sockets; index++)
      wires.push(new Wire(server.scriptOf(index), deliveries.listener()))
    if (!(await within(PATIENCE_MS, () => wires.every(({ ready }) => ready))))
      throw new Error('Not every socket got into the channel.')
    await talk(WARM_UP_RATE, seconds / 2)
    const figures: Figures = {}
    for (const rate of RATES) Object.assign(figures, await talk(rate, seconds))
    return figures
  } finally {
    for (const wire of wires) wire.end()
    await server.stop()
  }
}
