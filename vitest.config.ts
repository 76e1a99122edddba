import { defineConfig } from 'vitest/config'
import { skipsAreFailures } from './scripts/testing/skips.ts'

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    exclude: ['test/e2e/**'],
    environment: 'node',
    // The default leaves one core idle, and much of these tests' time is spent waiting.
    maxWorkers: '100%',
    // Tests start real servers and hash real passwords, often on a busy machine.
    testTimeout: 30_000,
    hookTimeout: 30_000,
    expect: { poll: { timeout: 10_000 } },
    reporters: skipsAreFailures()
      ? ['default', './scripts/testing/vitest-skip-reporter.ts']
      : ['default'],
  },
})
