import { defineConfig } from 'vitest/config'
import { skipsAreFailures } from './scripts/testing/skips.ts'

/** Loading the server takes longer than most of these files run, so a worker does it once. */
const SHARING = ['test/{server,client,sdk,bench}/**/*.test.ts']

export default defineConfig({
  test: {
    projects: [
      { extends: true, test: { name: 'server', include: SHARING, isolate: false } },
      {
        extends: true,
        test: {
          name: 'apart',
          include: ['test/**/*.test.ts'],
          exclude: ['test/e2e/**', ...SHARING],
        },
      },
    ],
    restoreMocks: true,
    unstubEnvs: true,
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
