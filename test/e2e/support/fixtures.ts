import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { test as base, expect } from '@playwright/test'
import { whyUnavailable } from '../../support/system'
import { App } from './app'

export { expect }

export function needs(...what) {
  const reason = whyUnavailable(...what)
  base.skip(reason !== null, reason ?? '')
}

export const test = base.extend({
  folder: async ({}, use) => {
    const folder = mkdtempSync(join(tmpdir(), 'parlor-e2e-'))
    await use(folder)
    rmSync(folder, { recursive: true, force: true, maxRetries: 5 })
  },

  /** Starts a fresh installation of the app for the named person. */
  launch: async ({ folder }, use, info) => {
    needs('desk')
    const apps = []
    await use((name, options) => {
      const app = new App(name, join(folder, `${name}-${apps.length}`), options)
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
