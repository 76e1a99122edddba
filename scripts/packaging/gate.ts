import { existsSync, readdirSync } from 'node:fs'
import { join } from 'node:path'
import { checksumOf } from '../../main/updates/manifest'
import { readRecords, RECORD_NAME, TEST_MARK, type BuildRecord } from './record'

export function tagFaults(tag: string, version: string): string[] {
  return tag === `v${version}` ? [] : [`The tag is ${tag}, but package.json says ${version}.`]
}

export async function changedFiles(folder: string, { files }: BuildRecord): Promise<string[]> {
  const faults: string[] = []
  for (const { name, sha512 } of files) {
    const path = join(folder, name)
    if (!existsSync(path)) faults.push(`${name} is missing.`)
    else if ((await checksumOf(path)) !== sha512) faults.push(`${name} changed after its build.`)
  }
  return faults
}

/** Why the files in `folder` may not be published. Each must be vouched for by a build record. */
export async function releaseFaults(folder: string, version: string): Promise<string[]> {
  const records = readRecords(folder)
  const faults = records.length > 0 ? [] : [`${folder} holds no build.`]
  for (const record of records) {
    const build = `The ${record.platform}-${record.arch} build`
    if (record.testBuild) faults.push(`${build} is a test build.`)
    if (record.version !== version) faults.push(`${build} is ${record.version}, not ${version}.`)
    faults.push(...(await changedFiles(folder, record)))
  }
  const recorded = new Set(records.flatMap(({ files }) => files.map(({ name }) => name)))
  for (const name of readdirSync(folder)) {
    if (name.includes(TEST_MARK)) faults.push(`${name} is a test build.`)
    else if (!recorded.has(name) && !RECORD_NAME.test(name)) faults.push(`No build made ${name}.`)
  }
  return faults
}
