import { existsSync, readFileSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { attempt, type Outcome } from '../programs'

const home = resolve('node_modules/electron')

/** Looks at the files, because importing the package would start a download. */
export function findOfficial(): string | null {
  const pointer = join(home, 'path.txt')
  if (!existsSync(pointer)) return null
  const executable = join(home, 'dist', readFileSync(pointer, 'utf8'))
  return existsSync(executable) ? executable : null
}

/** On success the output is the executable's path. */
export function downloadOfficial(): Outcome {
  const outcome = attempt(process.execPath, [join(home, 'install.js')], { timeout: 15 * 60_000 })
  if (!outcome.ok) return { ok: false, reason: outcome.reason.split('\n')[0] ?? '' }
  const executable = findOfficial()
  return executable ? { ok: true, output: executable } : { ok: false, reason: 'it left no program' }
}
