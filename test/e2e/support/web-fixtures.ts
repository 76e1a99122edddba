import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { cpSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { parseLink } from '../../../protocol/links'
import { ROOT } from './app'
import { openBrowser } from './browser'
import { test as base, expect, needs } from './fixtures'

export const test = base.extend({
  browse: async ({}, use) => {
    needs('desk', 'chromium')
    const opened = []
    await use(async (url, options) => {
      const tab = await openBrowser(url, options)
      opened.push(tab)
      return tab
    })
    await Promise.all(opened.map((tab) => tab.close()))
    expect(opened.flatMap((tab) => tab.errors)).toEqual([])
  },

  /** `parlor serve` from a copy of the build, which a test may change between two runs. */
  copy: async ({ folder }, use) => {
    for (const part of ['server', 'web']) {
      cpSync(join(ROOT, 'out', part), join(folder, 'out', part), { recursive: true })
    }
    symlinkSync(join(ROOT, 'node_modules'), join(folder, 'node_modules'))
    let server
    const copy = {
      page: join(folder, 'out/web/index.html'),
      url: '',
      link: '',
      async start() {
        const port = copy.url ? new URL(copy.url).port : '0'
        const flags = ['--data', join(folder, 'data'), '--port', port, '--invite']
        server = spawn(process.execPath, [join(folder, 'out/server/parlor.cjs'), 'serve', ...flags])
        let printed = ''
        server.stdout.on('data', (chunk) => (printed += chunk))
        await expect.poll(() => printed).toMatch(copy.url ? /Listening/ : /parlor:\/\/\S+\n/)
        copy.link ||= /parlor:\/\/\S+/.exec(printed)[0]
        copy.url = parseLink(copy.link).url
      },
      stop: () => server.kill() && once(server, 'exit'),
    }
    await copy.start()
    await use(copy)
    await copy.stop()
  },
})
