import { renameSync, utimesSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, it } from 'vitest'
import { fingerprint } from '../../scripts/build/freshness'
import { scratchFolder } from './scratch'

it('notices an edit and a rename, but not a file that was only touched', () => {
  const folder = scratchFolder({ 'deep/a.ts': 'one' })
  const file = join(folder, 'deep/a.ts')
  const original = fingerprint([folder])

  utimesSync(file, 1, 1)
  expect(fingerprint([folder])).toBe(original)

  writeFileSync(file, 'two')
  const edited = fingerprint([folder])
  expect(edited).not.toBe(original)

  renameSync(file, join(folder, 'deep/b.ts'))
  expect(fingerprint([folder])).not.toBe(edited)
})
