import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, it } from 'vitest'
import { NOTHING_KNOWN } from '../../client/state'
import { describeEntry } from '../../renderer/owner/audit-sentences'

const users = {
  a: { id: 'a', username: 'ann', display_name: 'Ann' },
  b: { id: 'b', username: 'בן', display_name: null },
}

const tell = (action, details = {}, user_id = undefined) =>
  describeEntry(
    { ...NOTHING_KNOWN, users },
    { id: '1', at: 0, actor_id: 'a', action, user_id, details },
  )

it('has a sentence for every action that the server records', () => {
  const folder = join(import.meta.dirname, '../../server')
  const actions = readdirSync(folder, { recursive: true })
    .filter((name) => name.endsWith('.ts'))
    .map((name) => readFileSync(join(folder, name), 'utf8'))
    .flatMap((source) => source.match(/\baction(?::| =) .*/g) ?? [])
    .flatMap((line) => line.match(/(?<=')[a-z_]+\.[a-z_]+(?=')/g) ?? [])
  expect(actions).toContain('flood.silence')
  expect(actions.filter((action) => tell(action).sentence.includes(action))).toEqual([])
})

it('says who did what to whom, and keeps a right-to-left name in its place', () => {
  expect(tell('user.ban', { reason: 'Spam {x}', until: null }, 'b')).toEqual({
    sentence: 'Ann (ann) banned \u2068בן\u2069.',
    notes: ['Reason: Spam {x}', 'With no end date'],
  })
})

it('puts permissions into words, and leaves the names of roles alone', () => {
  expect(tell('role.update', { role: 'Usher', added: 'send' })).toEqual({
    sentence: 'Ann (ann) changed the role “Usher”.',
    notes: ['Added: Write messages'],
  })
  expect(tell('user.set_roles', { added: 'send', removed: '' }, 'a').notes).toEqual(['Added: send'])
})

it('copes with a hidden channel, and with an action of a newer server', () => {
  expect(tell('channel.kick', { channel: null }).sentence).toBe(
    'Ann (ann) removed someone from a conversation that you cannot see.',
  )
  expect(tell('piano.tune').sentence).toContain('piano.tune')
})
