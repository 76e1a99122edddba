import { expect, it } from 'vitest'
import { confirm, makeChannel, outcome, settledState, startCommunity } from '../support/community'
import type { Person } from '../support/server'
import { upload } from './uploads'

const FILE = { name: 'a.txt', type: 'text/plain', size: 1 }
const WRITING = [
  'message.send',
  'message.edit',
  'message.react',
  'message.pin',
  'typing.update',
  'effect.play',
]

const writingIn = (channel_id: string, message_id: string) => ({
  channel_id,
  message_id,
  client_id: 'new',
  text: 'new',
  emoji: '👍',
  effect: 'stars',
})

async function expectAll(who: Person, names: string[], params: object, code: string) {
  for (const name of names) expect([name, await outcome(who, name, params)]).toEqual([name, code])
}

async function groupOf(by: Person, ...others: Person[]) {
  const user_ids = others.map(({ id }) => id)
  return { channel_id: (await by.request('group.create', { name: 'Us', user_ids })).channel.id }
}

it('lets a guest chat and answer, but start nothing and ping nobody at large', async () => {
  const { server, ada, bo, gus } = await startCommunity()
  const loud = await gus.say('@everyone and @Bo')
  expect([loud.mentions_everyone, loud.mentions]).toEqual([undefined, [bo.id]])
  expect((await settledState(ada)).memberships[ada.general]).toMatchObject({
    unread: 1,
    mentions: 0,
  })
  const open = await makeChannel(ada, { name: 'open' }, gus)
  const params = { ...FILE, ...open, message_id: loud.id, user_id: bo.id, user_ids: [bo.id] }
  const starting = ['channel.create', 'group.create', 'dm.open', 'call.request', 'channel.invite']
  await expectAll(gus, [...starting, 'message.pin', 'file.create'], params, 'forbidden')
  expect(await outcome(gus, 'voice.join', await groupOf(bo, gus))).toBe('forbidden')

  const direct = (await bo.request('dm.open', { user_id: gus.id })).channel.id
  await gus.say('Hello', direct)
  await gus.request('call.accept', await bo.request('call.request', { user_id: gus.id }))

  const first = await upload(server, gus, 'one', { type: 'image/png' })
  const picture_id = await upload(server, gus, 'two', { type: 'image/png' })
  expect(await outcome(gus, 'file.get', { file_id: first })).toBe('not_found')
  await expect(gus.say('', gus.general, { file_ids: [picture_id] })).rejects.toThrow('send files')
  await gus.request('profile.update', { picture_id })
  await ada.request('channel.override', { ...open, role_id: 'guest', allow: ['attach'] })
  await gus.say('', open.channel_id, { file_ids: [await upload(server, gus, 'notes')] })
})

it('lets the silenced read, listen and take back, but not write, call or speak', async () => {
  const { ada, mo, bo, cy } = await startCommunity()
  const lounge = await makeChannel(ada, { name: 'lounge', voice: true })
  const group = await groupOf(bo, cy, mo)
  const sent = await bo.say('before', group.channel_id)
  await bo.request('voice.join', lounge)
  await cy.request('call.accept', await bo.request('call.request', { user_id: cy.id }))

  await mo.request('user.silence', { user_id: bo.id, reason: 'Loud' })
  expect((await cy.next('call.ended')).reason).toBe('hangup')
  await cy.next('voice.changed', ({ participants }) => participants[0]?.silenced === true)
  const params = {
    ...FILE,
    ...writingIn(group.channel_id, sent.id),
    user_id: ada.id,
    user_ids: [],
    nickname: 'x',
    status_text: 'x',
  }
  const more = [
    'group.update',
    'group.nickname',
    'group.create',
    'channel.create',
    'channel.invite',
    'dm.open',
    'profile.update',
    'file.create',
    'call.request',
    'voice.join',
  ]
  await expectAll(bo, [...WRITING, ...more], params, 'silenced')
  await cy.request('call.request', { user_id: bo.id })
  expect((await cy.next('call.ended')).reason).toBe('busy')
  await cy.request('voice.join', group)
  expect((await settledState(bo)).rooms[group.channel_id]!.ringing_ids).toEqual([mo.id])

  expect(await bo.say('before', group.channel_id, { client_id: sent.client_id! })).toEqual(sent)
  await bo.request('channel.join', lounge)
  expect((await bo.request('message.list', lounge)).messages).toEqual([])
  await bo.request('voice.join', lounge)
  await bo.request('profile.update', { availability: 'dnd' })
  await bo.request('message.delete', { message_id: sent.id })
  const silenced = async () =>
    (await settledState(bo)).rooms[lounge.channel_id]!.participants[0]!.silenced
  expect(await silenced()).toBe(true)
  await mo.request('user.reactivate', { user_id: bo.id })
  expect(await silenced()).toBe(false)
  await ada.request('channel.override', { ...lounge, role_id: 'member', deny: ['speak'] })
  expect(await silenced()).toBe(true)
  await ada.request('channel.override', { ...lounge, role_id: 'member', deny: ['join_voice'] })
  expect((await bo.next('voice.unseated')).reason).toBe('removed')
})

it('lets moderators delete, mute and remove below their rank only', async () => {
  const { ada, mo, bo, cy } = await startCommunity()
  const pub = await makeChannel(bo, { name: 'pub', voice: true }, ada, mo, cy)
  const group = await groupOf(bo, ada, mo, cy)
  for (const [by, whom, code] of [
    [mo, ada, 'forbidden'],
    [cy, bo, 'forbidden'],
    [bo, cy, 'ok'],
    [mo, bo, 'ok'],
  ] as const) {
    const message_id = (await whom.say('mine', pub.channel_id)).id
    await expectAll(
      by,
      ['message.delete', 'voice.silence'],
      { ...pub, message_id, user_id: whom.id },
      code,
    )
    await expectAll(by, ['group.remove'], { ...group, user_id: whom.id }, code)
  }
  const { entries } = await ada.request('audit.list', { user_id: mo.id })
  expect(entries.slice(0, 3).map(({ action }) => action)).toEqual([
    'group.remove',
    'voice.silence',
    'message.delete',
  ])
})

it('lets a creator or an admin delete and remove above their rank in a group only', async () => {
  const { server, ada, mo, bo } = await startCommunity()
  const al = await server.join('Al', 'admin')
  const pub = await makeChannel(bo, { name: 'pub', voice: true }, ada, mo, al)
  const group = await groupOf(bo, ada, mo, al)
  for (const [by, whom] of [
    [bo, mo],
    [al, ada],
  ] as const) {
    const at = async ({ channel_id }) => ({
      channel_id,
      user_id: whom.id,
      message_id: (await whom.say('mine', channel_id)).id,
    })
    await expectAll(by, ['message.delete', 'group.remove'], await at(group), 'ok')
    await expectAll(by, ['message.delete', 'voice.silence'], await at(pub), 'forbidden')
  }
})

it('keeps a blocked person out of an open conversation, a call and new groups', async () => {
  const { ada, bo, cy } = await startCommunity()
  const direct = (await bo.request('dm.open', { user_id: cy.id })).channel.id
  const sent = await bo.say('hello', direct)
  const [shared, other] = [await groupOf(ada, bo, cy), await groupOf(bo)]
  await cy.request('call.accept', await bo.request('call.request', { user_id: cy.id }))

  await cy.request('user.block', { user_id: bo.id })
  expect((await bo.next('call.ended')).reason).toBe('hangup')
  await expectAll(bo, WRITING, writingIn(direct, sent.id), 'blocked')
  const params = { ...other, name: 'Us', user_id: cy.id, user_ids: [cy.id] }
  await expectAll(bo, ['call.request', 'group.create', 'channel.invite'], params, 'blocked')
  await bo.request('voice.join', shared)
  expect((await cy.next('voice.changed')).ringing_ids).toEqual([ada.id])
  await bo.say('in company', shared.channel_id)
  await bo.request('message.delete', { message_id: sent.id })

  await cy.request('user.unblock', { user_id: bo.id })
  await bo.say('sorry', direct)
})

it('takes a deleted account out of its channels, and lets nobody reach it', async () => {
  const { ada, bo, cy } = await startCommunity()
  const direct = (await bo.request('dm.open', { user_id: cy.id })).channel.id
  await bo.say('hello', direct)
  const group = await groupOf(bo, cy)
  await makeChannel(cy, { name: 'brief', temporary: true })
  await confirm(ada)
  await ada.request('member.delete', { user_id: cy.id })

  const { channels } = await settledState(bo)
  const holding = Object.values(channels).filter(({ member_ids }) => member_ids.includes(cy.id))
  expect([Object.keys(channels).length, holding.map(({ id }) => id)]).toEqual([3, [direct]])
  await expect(bo.say('still there?', direct)).rejects.toThrow('has been deleted')
  const params = { ...group, name: 'Us', user_id: cy.id, user_ids: [cy.id] }
  await expectAll(bo, ['call.request', 'group.create', 'channel.invite'], params, 'not_found')
  expect((await bo.request('contact.list')).users).toEqual([])
})
