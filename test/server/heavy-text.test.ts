import { expect, it, onTestFinished, vi } from 'vitest'
import { limits } from '../../protocol/limits'
import { foldLoosely } from '../../protocol/text/fold'
import { candidatesAt } from '../../protocol/text/names'
import { startTestServer } from '../support/server'

const ideographs = (length: number, first = 0) =>
  Array.from({ length }, (_, index) => String.fromCodePoint(0x4e00 + first + index)).join('')

it('makes one user’s costly edits wait, even those sent at once, and nobody else', async () => {
  const server = await startTestServer({ limits: { work_ms_per_second: 0.01, work_ms_burst: 20 } })
  const [ada, bo] = [await server.join('Ada'), await server.join('Bo')]
  const message_id = (await bo.say('his')).id
  await ada.request('message.search', { query: 'his' })
  const edits = await Promise.allSettled(
    Array.from({ length: 10 }, (_, index) =>
      bo.request('message.edit', { message_id, text: ideographs(16_000, index) }),
    ),
  )
  expect(edits.filter(({ status }) => status === 'fulfilled').length).toBeLessThan(4)
  expect(await bo.refusal('message.edit', { message_id, text: 'short' })).toMatchObject({
    code: 'rate_limited',
    limit: 'work_ms_per_second',
  })
  expect((await ada.say('hers')).text).toBe('hers')
}, 30_000)

it('counts changes to a channel, which everyone is told of', async () => {
  const server = await startTestServer({ limits: { changes_per_second: 0.01, change_burst: 1 } })
  const ada = await server.join('Ada')
  const channel_id = (await ada.request('channel.create', { name: 'a' })).channel.id
  await ada.request('channel.update', { channel_id, name: 'b' })
  expect((await ada.refusal('channel.update', { channel_id, name: 'c' })).limit).toBe(
    'changes_per_second',
  )
})

it('finds a mention after any number of addresses and annotations', async () => {
  const server = await startTestServer()
  const [ada, bo] = [await server.join('Ada'), await server.join('Bo')]
  const text = `${'cy@example.org '.repeat(150)}\n\`\`\`\n${'@Test\n'.repeat(150)}\`\`\`\n@Bo`
  expect((await ada.say(text)).mentions).toEqual([bo.id])
})

it('tries no name that folds to more than a name can be', () => {
  expect(candidatesAt('\uFDFA.'.repeat(100), 0).length).toBeLessThan(20)
  const longest = ideographs(limits.name_characters)
  expect(candidatesAt(longest, 0)[0]!.key).toBe(longest)
})

it.each(['\u0301\u0316', '\u0F73', '\u0301\u200B\u0316', '\u0F71\u0640\u0F72', '\uFF9E\u0301'])(
  'never sorts an endless run of marks, which takes quadratic time (%#)',
  (marks) => {
    const normalize = vi.spyOn(String.prototype, 'normalize')
    onTestFinished(() => normalize.mockRestore())
    expect(foldLoosely(`a${marks.repeat(5000)} Café`)).toMatch(/ cafe$/)
    const given = normalize.mock.contexts as string[]
    expect(given.filter((text) => /[\p{M}\uFF9E]{300}/u.test(text)).length).toBe(0)
  },
)
