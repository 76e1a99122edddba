import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { test as base, expect } from '@playwright/test'
import { REALTIME } from '../../../scripts/testing/lanes'
import { whyUnavailable } from '../../support/system'
import { App } from './app'
import { withPrecedence } from './precedence'

export { expect }

/** An app that lives for seconds never earns back the time that V8 spends on optimising it. */
const UNOPTIMISED = '--js-flags=--max-opt=1'

export function needs(...what) {
  const reason = whyUnavailable(...what)
  base.skip(reason !== null, reason ?? '')
}

export const test = base.extend({
  precedence: [
    ({}, use, info) => (info.tags.includes(REALTIME) ? withPrecedence(use) : use()),
    { auto: true },
  ],

  folder: async ({}, use) => {
    const folder = mkdtempSync(join(tmpdir(), 'parlor-e2e-'))
    await use(folder)
    rmSync(folder, { recursive: true, force: true, maxRetries: 5 })
  },

  /** Starts a fresh installation of the app for the named person. */
  launch: async ({ folder }, use, info) => {
    needs('desk')
    const apps = []
    const flags = info.tags.includes(REALTIME) ? [] : [UNOPTIMISED]
    await use((name, options) => {
      const app = new App(name, join(folder, `${name}-${apps.length}`), { ...options, flags })
      apps.push(app)
      return app.start()
    })
    for (const [index, app] of apps.entries()) {
      if (info.status === info.expectedStatus || !app.running) continue
      const path = info.outputPath(`${app.name}-${index}.png`)
      await app.page.screenshot({ path, timeout: 3000 }).catch(() => {})
      await info.attach(`${app.name}-${index}.log`, { body: app.output })
    }
    await Promise.all(apps.map((app) => app.quit()))
    expect(apps.flatMap((app) => app.errors)).toEqual([])
  },

  /** Ann hosts, and Bo has joined by her link. */
  pair: async ({ launch }, use) => {
    await use(async (annOptions, boOptions) => {
      const [ann, bo] = await Promise.all([launch('Ann', annOptions), launch('Bo', boOptions)])
      await ann.host()
      const link = await ann.inviteLink()
      await bo.join(link)
      return { ann, bo, link }
    })
  },
})
