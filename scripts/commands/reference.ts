import { writeFileSync } from 'node:fs'
import { perform } from '../programs'
import { baselineOf, generatedFiles, RELEASED_FOLDER } from '../reference/files'
import { SetupError } from '../setup-error'

function baseline(commit: string): Record<string, string> {
  const read = (path: string): string => perform('git', ['show', `${commit}:${path}`])
  const { version } = JSON.parse(read('package.json')) as { version: string }
  return { [`${RELEASED_FOLDER}/${version}.json`]: baselineOf(read) }
}

export function run([verb, commit, ...rest]: string[]): number {
  if (verb !== undefined && (verb !== 'released' || !commit || rest.length > 0)) {
    throw new SetupError('Usage: npm run reference [-- released COMMIT]')
  }
  for (const [path, text] of Object.entries(commit ? baseline(commit) : generatedFiles())) {
    writeFileSync(path, text)
    console.error(`Wrote ${path}`)
  }
  return 0
}
