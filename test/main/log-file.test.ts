import { readdirSync, readFileSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { expect, it } from 'vitest'
import { LOG_BYTES, openLogFile } from '../../main/diagnostics/log-file'
import { temporaryFolder } from '../support/server'

it('keeps the latest lines, as they were written, in two files of bounded size', () => {
  const folder = temporaryFolder()
  const write = openLogFile(join(folder, 'app.log'))
  const line = (n) => `{"n":${n},"text":"100%s {y} %c ${'x'.repeat(1000)}"}`
  for (let n = 0; n < 3500; n++) write(line(n))

  expect(readdirSync(folder).sort()).toEqual(['app.log', 'app.old.log'])
  for (const name of readdirSync(folder)) {
    expect(statSync(join(folder, name)).size).toBeLessThan(LOG_BYTES + 2000)
  }
  const kept = ['app.old.log', 'app.log'].flatMap((name) =>
    readFileSync(join(folder, name), 'utf8').trimEnd().split(/\r?\n/),
  )
  expect(kept).toEqual(kept.map((_, index) => line(3500 - kept.length + index)))
})
