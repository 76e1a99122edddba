import { strictEqual } from 'node:assert'
import { setTimeout as delay } from 'node:timers/promises'
import type { Figures } from '..'
import { connect, serve } from '../served'
import { enrol, signingIn, tokenOf } from './parlor'
import { cpuMicroseconds, residentBytes } from './usage'
import { textOf, Wire, within } from './wire'

const MISSED = 20
const PATIENCE_MS = 360_000

/** Leaves message 0 before the returned cursor, and the missed ones after it. */
async function talkAndStop(data: string, channel_id: string): Promise<string> {
  const served = await serve(data)
  try {
    const ask = await connect(served.url)
    const say = (number: number): Promise<unknown> =>
      ask('message.send', { channel_id, client_id: String(number), text: textOf(number) })
    await ask('auth.resume', { token: tokenOf(0) })
    await say(0)
    const { cursor } = await ask('sync.start', {})
    for (let number = 1; number <= MISSED; number++) await say(number)
    return cursor
  } finally {
    await served.stop()
  }
}

/** A server restarts, everyone comes back at once from a cursor, and then they sit idle. */
export async function measureCrowd(data: string, people: number, idleMs: number): Promise<Figures> {
  const cursor = await talkAndStop(data, await enrol(data, people))
  const served = await serve(data)
  const { url, pid } = served
  const wires: Wire[] = []
  try {
    const [empty, cpuBefore] = [residentBytes(pid), cpuMicroseconds(pid)]
    const started = performance.now()
    let [caughtUp, wrong] = [0, 0]
    for (let index = 0; index < people; index++) {
      let next = 1
      const hear = (number: number): void => {
        if (number !== next++) wrong++
        else if (number === MISSED) caughtUp++
      }
      wires.push(new Wire(signingIn(url, index, cursor), hear))
    }
    await within(PATIENCE_MS, () => caughtUp === people)
    const seconds = (performance.now() - started) / 1000
    const cpuSeconds = (cpuMicroseconds(pid) - cpuBefore) / 1e6
    strictEqual(wrong, 0, 'A catch-up held other messages than the missed ones.')

    await delay(idleMs)
    const idle = residentBytes(pid)
    const total = (count: (wire: Wire) => number): number =>
      wires.reduce((sum, wire) => sum + count(wire), 0)

    const ask = await connect(url)
    await ask('auth.resume', { token: tokenOf(0) })
    const { users, channels, presence } = await ask('sync.start', {})
    strictEqual(users.length, people)
    strictEqual(channels[0]?.member_ids.length, people)
    return {
      idle_kb: (idle - empty) / people / 1000,
      reconnect_s: seconds,
      reconnect_cpu_s: cpuSeconds,
      reconnect_kb_each: total(({ bytes }) => bytes) / people / 1000,
      reconnect_retries: total(({ retries }) => retries),
      reconnect_behind: people - caughtUp,
      reconnect_dropped: total(({ dropped }) => Number(dropped)),
      reconnect_online: presence.length,
    }
  } finally {
    await served.stop()
    for (const wire of wires) wire.end()
  }
}
