import { describe, expect, it } from 'vitest'
import { toLiveText, withPush } from '../../renderer/typing/typists'
import { message } from './messages'

const account: any = {
  id: 'club',
  me: { id: 'me' },
  status: { state: 'online' },
  limits: { typing_ms: 8000 },
  memberships: { general: { last_seq: 10 } },
}

const types = (user_id: string, more = {}): any => ({
  type: 'passing',
  event: {
    type: 'typing.changed',
    payload: { channel_id: 'general', user_id, active: true, ...more },
  },
})
const update = (more: object): any => ({ type: 'account_update', patch: {}, messages: [], ...more })
const typistsAfter = (...pushes: any[]) =>
  pushes.reduce((all, push) => withPush(all, push, account, 0), []).map((one: any) => one.user_id)

describe('who is typing', () => {
  it('keeps their order, and leaves out oneself and whoever has stopped', () => {
    const story = [types('ada'), types('me'), types('bo'), types('cy'), types('ada')]
    expect(typistsAfter(...story, types('cy', { active: false }))).toEqual(['ada', 'bo'])
  })

  it('ends with their next message there, and not with a change to an older one', () => {
    const elsewhere = message(11, { in_thread: { id: 'm1', seq: 1 } })
    expect(typistsAfter(types('ada'), update({ messages: [message(9), elsewhere] }))).toEqual([
      'ada',
    ])
    expect(typistsAfter(types('ada'), update({ messages: [message(11)] }))).toEqual([])
  })

  it('ends when they go offline', () => {
    const left = update({ patch: { presence: { bo: 'online' } } })
    expect(typistsAfter(types('ada'), types('bo'), left)).toEqual(['bo'])
  })
})

it('hides a spoiler in live text at every keystroke', () => {
  const text = 'With `a` it was ||Zed||, and ||Zoe **Z**|| too'
  for (let typed = 1; typed <= text.length; typed++) {
    expect(toLiveText(text.slice(0, typed))).not.toContain('Z')
  }
  expect(toLiveText(text)).toBe('With a it was ▒▒▒, and ▒▒▒ too')
})
