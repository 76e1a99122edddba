import { strictEqual } from 'node:assert'
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import type { Figures } from '.'
import { fill, PASSWORD, RARE_COUNT, RARE_WORD, READERS, seeded } from './fill'
import { connect, serve, type Served } from './served'

const PAGE = 50
const MISSED = 20
const WARM_UP_SHARE = 0.2
const TASKS = ['open', 'page', 'search'] as const

type Tasks = Record<(typeof TASKS)[number], () => Promise<void>>

/** Each task checks its answer, so that a quick wrong one cannot pass. */
async function tasksFor(url: string, login: string): Promise<Tasks> {
  const ask = await connect(url)
  await ask('auth.login', { login, password: PASSWORD })
  const snapshot = await ask('sync.start', {})
  const channel_id = snapshot.channels[0]!.id
  const { last_seq, unread } = snapshot.memberships.find((one) => one.channel_id === channel_id)!
  strictEqual(unread > 0, login === READERS[1])
  const cursor = snapshot.cursor.replace(/\d+$/, (position) => String(Number(position) - MISSED))
  const random = seeded(2)
  const page = async (before_seq?: number): Promise<void> => {
    const { messages } = await ask('message.list', { channel_id, before_seq, limit: PAGE })
    strictEqual(messages.length, PAGE)
  }
  return {
    async open() {
      strictEqual((await ask('sync.start', { cursor })).messages.length, MISSED)
      await page()
    },
    page: () => page(PAGE + 1 + Math.floor(random() * (last_seq - PAGE))),
    async search() {
      strictEqual((await ask('message.search', { query: RARE_WORD })).messages.length, RARE_COUNT)
    },
  }
}

function median(times: number[]): number {
  return [...times].sort((a, b) => a - b)[Math.floor(times.length / 2)]!
}

/** The two take turns, and turns at going first, so that a busy moment slows both alike. */
async function race(tasks: (() => Promise<void>)[], rounds: number): Promise<number[]> {
  const runners = tasks.map((task) => ({ task, times: [] as number[] }))
  for (let round = 0; round < rounds; round++) {
    for (const { task, times } of round % 2 ? runners : [...runners].reverse()) {
      const started = performance.now()
      await task()
      if (round >= rounds * WARM_UP_SHARE) times.push(performance.now() - started)
    }
  }
  return runners.map(({ times }) => median(times))
}

/** Each `_ratio` is the worse of two: with everything read, and with everything unread. */
export async function measure(
  progress: (step: string) => void,
  { sizes = [10_000, 1_000_000], rounds = 500 } = {},
): Promise<Figures> {
  const folder = mkdtempSync(join(tmpdir(), 'parlor-bench-'))
  const servers: Served[] = []
  const figures: Figures = {}
  const round = (value: number): number => Number(value.toFixed(3))
  try {
    for (const size of sizes) {
      progress(`Writing and indexing ${size.toLocaleString('en')} messages…`)
      await fill(join(folder, String(size)), size)
    }
    for (const size of sizes) servers.push(await serve(join(folder, String(size))))
    progress('Measuring…')
    for (const login of READERS) {
      const sides = await Promise.all(servers.map(({ url }) => tasksFor(url, login)))
      for (const task of TASKS) {
        const [small = NaN, large = NaN] = await race(
          sides.map((side) => side[task]),
          rounds,
        )
        const name = login === READERS[0] ? task : `${task}_unread`
        figures[`${task}_ratio`] = Math.max(figures[`${task}_ratio`] ?? 0, round(large / small))
        figures[`${name}_small_ms`] = round(small)
        figures[`${name}_large_ms`] = round(large)
      }
    }
    return figures
  } finally {
    await Promise.all(servers.map((server) => server.stop()))
    rmSync(folder, { recursive: true, force: true })
  }
}
