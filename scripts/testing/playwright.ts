import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs'
import { availableParallelism, tmpdir } from 'node:os'
import { join } from 'node:path'
import { runAtDesk } from '../desk/outside'
import { interrupted, runInForeground } from '../programs'
import { lanesFor, type Spec } from './lanes'

const PLAYWRIGHT = 'node_modules/@playwright/test/cli.js'
const RESULTS = 'test-results'
const SPECS = 'test/e2e'

function readSpecs(): Spec[] {
  return readdirSync(SPECS, { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith('.spec.ts'))
    .map((name) => join(SPECS, name))
    .map((path) => ({ path, source: readFileSync(path, 'utf8') }))
}

export function runAtOneDesk(args: string[], electron: string): Promise<number> {
  return runAtDesk([process.execPath, PLAYWRIGHT, 'test', ...args], electron)
}

/** Runs every test, with a desk for each lane, and ends with one report of them all. */
export async function runInLanes(electron: string): Promise<number> {
  rmSync(RESULTS, { recursive: true, force: true })
  const reports = mkdtempSync(join(tmpdir(), 'parlor-reports-'))
  try {
    const codes = await Promise.all(
      lanesFor(readSpecs(), availableParallelism()).map(({ name, selection }) => {
        const report = `PLAYWRIGHT_BLOB_OUTPUT_FILE=${join(reports, `${name}.zip`)}`
        // On a terminal each lane would move the cursor, and write over the others' lines.
        const env = ['env', report, 'PLAYWRIGHT_FORCE_TTY=0']
        const test = [PLAYWRIGHT, 'test', ...selection, '--output', join(RESULTS, name)]
        return runAtDesk([...env, process.execPath, ...test], electron)
      }),
    )
    const worst = Math.max(...codes)
    if (worst > interrupted) return worst
    console.log('All desks together:')
    const merge = [PLAYWRIGHT, 'merge-reports', '--reporter', 'dot', reports]
    return Math.max(worst, await runInForeground(process.execPath, merge))
  } finally {
    rmSync(reports, { recursive: true, force: true })
  }
}
