import { defineConfig, type ReporterDescription } from '@playwright/test'
import { skipsAreFailures } from './scripts/testing/skips'

const reporter: ReporterDescription[] = [['list']]
if (process.env.PLAYWRIGHT_BLOB_OUTPUT_FILE) reporter.push(['blob'])
if (skipsAreFailures()) reporter.push(['./scripts/testing/playwright-skip-reporter.ts'])

export default defineConfig({
  testDir: 'test/e2e',
  testMatch: '*.spec.ts',
  // A desk has one screen, one tray and one network. For more at once, `npm test` opens more desks.
  workers: 1,
  retries: 0,
  timeout: 120_000,
  expect: { timeout: 15_000 },
  forbidOnly: skipsAreFailures(),
  reporter,
})
