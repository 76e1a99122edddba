import { mkdtempSync, readFileSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import type { Benchmark, Figures } from '.'
import { buildIfChanged } from '../../scripts/build/targets'
import { prepareDesk, runAtDesk } from '../../scripts/desk/outside'
import { SetupError } from '../../scripts/setup-error'

const PARTS = ['delay', 'setup', 'concealed', 'room']

export interface Plan {
  calls: number
  only: string[]
  /** In place of the app, bare pages with its tuning: what the tuning alone is worth. */
  pages: boolean
}

export function readPlan(options: string[]): Plan | null {
  const plan: Plan = { calls: 10, only: PARTS, pages: false }
  for (const option of options) {
    const [, name, value = ''] = /^--(calls|only)=(.*)$/.exec(option) ?? []
    if (option === '--pages') plan.pages = true
    else if (name === 'calls' && /^[1-9]\d{0,2}$/.test(value)) plan.calls = Number(value)
    else if (name === 'only') plan.only = value.split(',')
    else return null
  }
  return plan.only.every((part) => PARTS.includes(part)) ? plan : null
}

async function measureAtDesk(plan: Plan): Promise<Figures> {
  const electron = prepareDesk()
  if (!plan.pages) await buildIfChanged('desktop')
  const folder = mkdtempSync(join(tmpdir(), 'parlor-bench-'))
  try {
    const script = ['node_modules/jiti/lib/jiti-cli.mjs', 'test/bench/voice-desk.ts']
    const command = [process.execPath, ...script, folder, JSON.stringify(plan)]
    if ((await runAtDesk(command, electron)) !== 0) throw new SetupError('The benchmark failed.')
    return JSON.parse(readFileSync(join(folder, 'figures.json'), 'utf8')) as Figures
  } finally {
    rmSync(folder, { recursive: true, force: true, maxRetries: 5 })
  }
}

export function configure(options: string[]): Benchmark | null {
  const plan = readPlan(options)
  return plan && { measure: () => measureAtDesk(plan) }
}
