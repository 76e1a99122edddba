import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs'
import { basename, join } from 'node:path'
import { checksumOf, type ReleaseFile, type Target } from '../../main/updates/manifest'
import type { UpdateSource } from '../../main/updates/source'

export const TEST_MARK = 'test-build'

/** What `npm run dist` made for one system, left beside the files for the steps that follow. */
export interface BuildRecord extends Target {
  version: string
  testBuild: boolean
  updates: UpdateSource | null
  files: ReleaseFile[]
}

export const RECORD_NAME = /^build-\w+-\w+\.json$/

export async function describeFile(path: string): Promise<ReleaseFile> {
  return { name: basename(path), size: statSync(path).size, sha512: await checksumOf(path) }
}

export function writeRecord(folder: string, record: BuildRecord): void {
  const name = `build-${record.platform}-${record.arch}.json`
  writeFileSync(join(folder, name), `${JSON.stringify(record, null, 2)}\n`)
}

export function readRecords(folder: string): BuildRecord[] {
  return readdirSync(folder)
    .filter((name) => RECORD_NAME.test(name))
    .map((name) => JSON.parse(readFileSync(join(folder, name), 'utf8')) as BuildRecord)
}
