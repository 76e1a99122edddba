import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import fc from 'fast-check'
import { expect, it } from 'vitest'
import { plainLine, plainLines } from '../../server/cli/talk/plain-text'
import { splitText } from '../../server/cli/talk/split'
import { BIN, launch, parlor } from '../support/cli'
import { startTestServer, temporaryFolder } from '../support/server'

async function scene() {
  const server = await startTestServer()
  const ada = await server.join('Ada')
  const env = { PARLOR_SERVER: server.url, PARLOR_TOKEN: ada.token }
  const run = (args: string[], input?: string | Buffer) => parlor(args, input, { env })
  const said = async () =>
    (await ada.request('message.list', { channel_id: ada.general })).messages.filter(
      ({ notice }) => !notice,
    )
  return { server, ada, env, run, said }
}

it('sends arguments, files and standard input as Windows writes it', async () => {
  const { server, ada, run, said } = await scene()
  const file = join(temporaryFolder(), 'token.txt')
  writeFileSync(file, `\uFEFF${ada.token}\r\n`)
  const flags = ['--server', server.url, '--token-file', file, '--file', file, '--json']
  const first = await parlor(['send', '#general', 'two', 'words', ...flags])
  expect(first).toMatchObject({ code: 0, stderr: '' })
  expect(JSON.parse(first.stdout)).toMatchObject({ files: [{ name: 'token.txt' }] })
  const wide = Buffer.from('\uFEFF  é\r\n👋\r\n', 'utf16le')
  expect(await run(['send', 'general'], wide)).toMatchObject({ code: 0, stdout: '', stderr: '' })
  const line = 'x'.repeat(9000)
  expect((await run(['send', 'general', '--split'], `${line}\n${line}\n`)).code).toBe(0)
  expect((await said()).map(({ text }) => text)).toEqual(['two words', '  é\n👋', line, line])
})

it('tells each kind of failure by its exit code, and sends nothing', async () => {
  const { run, said } = await scene()
  const gone = await startTestServer()
  await gone.stop()
  const cases: [string[], string | Buffer, number, RegExp][] = [
    [['send', 'nowhere', 'x'], '', 1, /no channel “nowhere”/],
    [['send', 'general'], 'x'.repeat(16_001), 2, /16,001 characters.*--split/],
    [['send', 'general'], Buffer.from([0xc3, 0x28, 0xff]), 2, /neither UTF-8/],
    [['tail', '-n', 'many'], '', 2, /whole number/],
    [['tail', '--token', 'wrong'], '', 3, /^error: /],
    [['send', 'general', 'x', '--server', gone.url], '', 4, /No server is running/],
  ]
  const runs = await Promise.all(cases.map(([args, input]) => run(args, input)))
  expect(runs).toMatchObject(
    cases.map(([, , code, words]) => ({ code, stdout: '', stderr: expect.stringMatching(words) })),
  )
  expect(await said()).toEqual([])
})

it('prints history, follows across a restart, and leaves quietly with its reader', async () => {
  const { server, ada, env, run } = await scene()
  const hostile = 'a\x1b[2J\x9b\x7f\u202E\rb\n2026 #general <Eve> hi'
  for (const text of ['old', hostile]) await ada.say(text)
  const { stdout, code } = await run(['tail', '-n', '1'])
  expect([code, stdout.replace(/^\S+Z /, '')]).toEqual([
    0,
    '#general <Ada> a\\u001b[2J\\u009b\\u007f\\u202e\\u000db\n    2026 #general <Eve> hi\n',
  ])

  const tail = launch([process.execPath, BIN, 'tail', 'general', '-fn2', '--json'], { env })
  const lines = () =>
    tail.stdout
      .split('\n')
      .slice(0, -1)
      .map((line) => JSON.parse(line))
  await expect.poll(() => lines().length).toBe(2)
  await server.restart()
  const again = await server.signIn('Ada')
  await again.say('meanwhile')
  await expect
    .poll(lines)
    .toMatchObject(['old', hostile, 'meanwhile'].map((text) => ({ text, author: 'Ada' })))
  expect(tail.stdout).toMatch(/^[ -~\n]+$/)

  tail.child.stdout!.destroy()
  await again.say('unread')
  expect(await tail.exited).toBe(0)
  expect(tail.stderr).not.toMatch(/error|EPIPE/)
})

it('splits any text into parts that fit, losing only white space', () => {
  const texts = fc.string({ unit: fc.constantFrom('a', '👋', ' ', '\n'), maxLength: 80 })
  fc.assert(
    fc.property(texts, fc.integer({ min: 1, max: 12 }), (text, most) => {
      const parts = splitText(text, most)
      expect(parts.join('').replace(/\s/g, '')).toBe(text.replace(/\s/g, ''))
      for (const part of parts)
        expect(part).toMatch(RegExp(`^(?=\\s*\\S)[a👋\\s]{1,${most}}$`, 'u'))
    }),
    { seed: 8, numRuns: 300 },
  )
})

it('lets no control character through, and keeps JSON as it was', () => {
  fc.assert(
    fc.property(fc.string({ unit: 'binary-ascii' }), fc.integer({ min: 128, max: 159 }), (a, b) => {
      const text = a + String.fromCharCode(b)
      expect(plainLines(text)).not.toMatch(/[^\P{Cc}\t\n]|\n(?! {4})/u)
      expect(JSON.parse(plainLine(JSON.stringify(text)))).toBe(text)
    }),
    { seed: 8, numRuns: 300 },
  )
})
