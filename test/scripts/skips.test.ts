import { spawnSync } from 'node:child_process'
import { resolve } from 'node:path'
import { describe, expect, it } from 'vitest'
import { scratchFolder } from './scratch'

const literal = (path: string) => JSON.stringify(resolve(path))

const runners = [
  {
    name: 'Vitest',
    command: [resolve('node_modules/vitest/vitest.mjs'), 'run'],
    files: {
      'vitest.config.mjs': `export default { test: {
        reporters: ['default', ${literal('scripts/testing/vitest-skip-reporter.ts')}] } }`,
      'a.test.mjs': `import { test } from 'vitest'
        test('needs a tray', ({ skip }) => skip(process.env.TRAY === 'absent'))`,
    },
  },
  {
    name: 'Playwright',
    command: [resolve('node_modules/@playwright/test/cli.js'), 'test'],
    files: {
      'playwright.config.mjs': `export default { outputDir: 'results',
        reporter: [[${literal('scripts/testing/playwright-skip-reporter.ts')}]] }`,
      'a.spec.mjs': `import { test } from '@playwright/test'
        test('needs a tray', () => test.skip(process.env.TRAY === 'absent'))`,
    },
  },
]

describe.each(runners)('the reporter that $name uses in CI', ({ command, files }) => {
  // Inside the checkout, so that the sample finds its test runner.
  const run = (TRAY: string) =>
    spawnSync(process.execPath, command, {
      cwd: scratchFolder(files, resolve('out')),
      env: { ...process.env, TRAY },
      encoding: 'utf8',
    })

  it('fails a run with a skipped test, and names it', () => {
    const { status, stderr } = run('absent')
    expect(stderr).toContain('Skipped:\n  needs a tray')
    expect(status).toBe(1)
  })

  it('passes a run with none', () => {
    expect(run('present').status).toBe(0)
  })
})
