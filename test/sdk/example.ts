import { readFileSync, symlinkSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { expect } from 'vitest'
import { launch } from '../support/cli'
import { signInAt, temporaryFolder } from '../support/server'

const inCheckout = (path: string) => fileURLToPath(new URL(`../../${path}`, import.meta.url))

const TYPED = `
import { connect, ParlorError, type Channel } from 'parlor/client'
export async function typed(): Promise<Channel[]> {
  const bot = await connect({ server: '', token: '' })
  bot.on('presence.changed', ({ status }) => status === 'away')
  // @ts-expect-error
  bot.on('message', ({ nothing }) => nothing)
  // @ts-expect-error
  await bot.request('dm.open').catch((error) => error instanceof ParlorError && error.code)
  return (await bot.request('channel.list')).channels
}
`

/** Runs and type-checks the bot of docs/api.md in a project that has nothing but the package. */
export async function tryExampleBot(installed: Record<'url' | 'bin' | 'cwd' | 'modules', string>) {
  const cwd = temporaryFolder()
  const example = /```js\n(.*?)```/s.exec(readFileSync(inCheckout('docs/api.md'), 'utf8'))![1]!
  expect(example.trim().split('\n').length).toBeLessThanOrEqual(10)
  symlinkSync(installed.modules, join(cwd, 'node_modules'))
  const files = {
    'bot.mjs': example,
    'typed.cts': TYPED,
    'process.d.ts': 'declare const process: { env: Record<string, string | undefined> }',
  }
  for (const [name, text] of Object.entries(files)) writeFileSync(join(cwd, name), text)
  const flags = '--noEmit --strict --allowJs --checkJs --module nodenext --lib es2022'.split(' ')
  const tsc = inCheckout('node_modules/typescript/bin/tsc')
  const checking = launch([process.execPath, tsc, ...flags, ...Object.keys(files)], { cwd })

  const adding = launch([installed.bin, 'bot', 'add', 'Dice'], { cwd: installed.cwd })
  expect(await adding.exited, adding.stderr).toBe(0)
  const env = { PARLOR_SERVER: installed.url, PARLOR_TOKEN: adding.stdout.trim() }
  const ada = await signInAt(installed.url, 'Ada')
  const hears = (words: RegExp) => ada.next('message.created', (e) => words.test(e.message.text))
  const bot = launch([process.execPath, 'bot.mjs'], { cwd, env })
  await hears(/^Hello!/)
  await ada.say('ping')
  await hears(/^pong$/)
  await ada.request('command.invoke', { channel_id: ada.general, name: 'roll' })
  await hears(/^You rolled a [1-6]\.$/)
  expect(bot.stderr).toBe('')

  const required = `const { PARLOR_SERVER: server, PARLOR_TOKEN: token } = process.env
    require('parlor/client').connect({ server, token })
      .then((bot) => (bot.send('general', 'required'), bot.close()))`
  const once = launch([process.execPath, '-e', required], { cwd, env })
  expect(await once.exited, once.stderr).toBe(0)
  await hears(/^required$/)
  expect(await checking.exited, checking.stdout).toBe(0)
}
