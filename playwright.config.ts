import { defineConfig } from '@playwright/test'
import { skipsAreFailures } from './scripts/testing/skips'

export default defineConfig({
  testDir: 'test/e2e',
  testMatch: '*.spec.ts',
  // The specs share one screen, one tray and one notification daemon.
  workers: 1,
  retries: 0,
  timeout: 120_000,
  expect: { timeout: 15_000 },
  forbidOnly: skipsAreFailures(),
  reporter: skipsAreFailures()
    ? [['list'], ['./scripts/testing/playwright-skip-reporter.ts']]
    : [['list']],
})
