import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import type { Benchmark, Figures } from '..'
import { seeded } from '../fill'
import { Chat } from './chat'
import { whyNoSmallDisks } from './disks'
import { kinds, type Kind } from './kinds'
import { World } from './world'

/** The seed decides the faults, their victims and their lengths. What each one meets is chance. */
export interface Run {
  faults: number
  seed: number
}

type Progress = (step: string) => void

const REPORT_EVERY = 25
/** The share of faults that the next one follows before anyone has recovered. */
const CROWDED = 0.3

async function strike(
  chat: Chat,
  world: World,
  run: Run & { all: Kind[] },
  progress: Progress,
): Promise<Figures> {
  const random = seeded(run.seed)
  const struck: Figures = Object.fromEntries(Object.keys(kinds).map((kind) => [kind, 0]))
  const deck: Kind[] = []
  for (let count = 1; count <= run.faults; count++) {
    // Dealt like cards, so that the shortest run has one of each kind.
    if (deck.length === 0) deck.push(...run.all)
    const kind = deck.splice(Math.floor(random() * deck.length), 1)[0]!
    const victim = world.people[Math.floor(random() * world.people.length)]!
    try {
      await kinds[kind]({ world, chat, victim, random })
      if (random() >= CROWDED) await chat.recover()
    } catch (cause) {
      throw new Error(`Fault ${count} (${kind}, ${victim.name}): ${String(cause)}`, { cause })
    }
    struck[kind]!++
    if (count % REPORT_EVERY === 0) progress(`${count} faults…`)
  }
  return struck
}

/** Rejects if anything was lost, duplicated or reordered, or if someone never recovered. */
export async function endure(run: Run, progress: Progress): Promise<Figures> {
  const started = performance.now()
  const obstacle = whyNoSmallDisks()
  if (obstacle) progress(`No disk will be filled: ${obstacle}.`)
  const all = (Object.keys(kinds) as Kind[]).filter((kind) => !obstacle || !kind.includes('disk'))

  const folder = mkdtempSync(join(tmpdir(), 'parlor-faults-'))
  const world = new World(folder)
  const chat = new Chat(world)
  try {
    await world.open(obstacle === null)
    chat.start()
    const struck = await strike(chat, world, { ...run, all }, progress)
    progress('Reading every history…')
    const outcome = await chat.conclude()
    for (const reason of new Set(chat.retried)) progress(`Retry had to be pressed after ${reason}`)
    const seconds = Math.round((performance.now() - started) / 1000)
    const figures = { ...run, ...outcome, ...struck, seconds }
    if (outcome.lost + outcome.duplicated + outcome.reordered === 0) return figures
    throw new Error(`Messages came to harm: ${JSON.stringify(figures)}`)
  } finally {
    chat.stop()
    await world.close()
    rmSync(folder, { recursive: true, force: true })
  }
}

export function configure(options: string[]): Benchmark | null {
  const run: Run = { faults: 200, seed: 1 }
  for (const option of options) {
    const [, name, value] = /^--(faults|seed)=([1-9]\d{0,8})$/.exec(option) ?? []
    if (!name) return null
    run[name as keyof Run] = Number(value)
  }
  return { measure: (progress) => endure(run, progress) }
}
