import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import type { Benchmark, Figures } from '..'
import { seeded } from '../fill'
import { checkSecrecy } from './snooping'
import { steps } from './steps'
import { checkDelivery, checkReading } from './verdict'
import { World } from './world'

/** The seed decides the steps. The keys, and the timing between devices, differ from run to run. */
export interface Run {
  steps: number
  seed: number
}

const REPORT_EVERY = 250

function draw({ random }: World, due: string[]): string {
  if (due.length > 0 && random() < 0.5) return due[Math.floor(random() * due.length)]!
  const all = Object.entries(steps)
  let left = random() * all.reduce((sum, [, { weight }]) => sum + weight, 0)
  return (all.find(([, { weight }]) => (left -= weight) < 0) ?? all[0]!)[0]
}

async function live(
  world: World,
  count: number,
  progress: (step: string) => void,
): Promise<Figures> {
  const taken: Figures = Object.fromEntries(Object.keys(steps).map((name) => [name, 0]))
  for (let step = 0; step < count;) {
    // So that even a short run meets every kind, once there is some history.
    const due = step < count / 5 ? [] : Object.keys(taken).filter((name) => taken[name] === 0)
    const name = draw(world, due)
    const happened = await steps[name]!.take(world).catch((cause: unknown) => {
      throw new Error(`Step ${step + 1} (${name}) failed: ${String(cause)}`, { cause })
    })
    if (!happened) continue
    taken[name]!++
    if (++step % REPORT_EVERY === 0) progress(`${step} steps…`)
  }
  return Object.fromEntries(Object.entries(taken).map(([name, times]) => [`step_${name}`, times]))
}

async function conclude(world: World): Promise<Figures> {
  for (const person of world.people) {
    if (world.machinesOf(person).length > 0) continue
    await (await world.install(person)).keyring.recover(person.recoveryKey)
  }
  for (const machine of world.signedIn) await machine.goOnline()
  for (const machine of world.signedIn) await world.drain(machine)
  const messages = await checkDelivery(world)
  const reading = await checkReading(world, world.signedIn)
  const [trouble] = world.machines.flatMap(({ troubles }) => troubles)
  if (trouble) throw new Error('Work on keys failed', { cause: trouble })

  for (const machine of world.signedIn) await machine.stop()
  const kept_shut = await checkSecrecy(world)
  const epochs = await world.store.read(({ db }) => db.selectFrom('epochs').select('id').execute())
  const devices = { devices: world.machines.length, devices_at_end: world.signedIn.length }
  return { ...devices, messages, epochs: epochs.length, ...reading, kept_shut }
}

/** Rejects if an entitled device cannot read something, or any other can. */
export async function simulate(run: Run, progress: (step: string) => void): Promise<Figures> {
  const folder = mkdtempSync(join(tmpdir(), 'parlor-simulation-'))
  const world = await World.open(folder, seeded(run.seed))
  const [now, started] = [Date.now.bind(Date), performance.now()]
  Date.now = () => now() + world.skippedMs
  try {
    await world.populate()
    const taken = await live(world, run.steps, progress)
    progress('Reading everything on every device…')
    const outcome = await conclude(world)
    const seconds = Math.round((performance.now() - started) / 1000)
    return { ...run, users: world.people.length, ...outcome, ...taken, seconds }
  } finally {
    await world.close()
    Date.now = now
    rmSync(folder, { recursive: true, force: true })
  }
}

export function configure(options: string[]): Benchmark | null {
  const run: Run = { steps: 10_000, seed: 1 }
  for (const option of options) {
    const [, name, value] = /^--(steps|seed)=([1-9]\d{0,8})$/.exec(option) ?? []
    if (!name) return null
    run[name as keyof Run] = Number(value)
  }
  return { measure: (progress) => simulate(run, progress) }
}
