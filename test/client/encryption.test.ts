import { expect, it } from 'vitest'
import { eventually } from '../support/installation'
import {
  approve,
  direct,
  idOf,
  installKeyed,
  keyring,
  reads,
  say,
  scene,
  standing,
} from '../support/keys'
import { PASSWORD } from '../support/server'

it('encrypts a new direct conversation, with its edits and reactions', async () => {
  const [, ann, bo] = await scene('Ann', 'Bo')
  const dm = await direct(ann, bo)
  await say(ann, dm, 'hello @Bo')
  await eventually(() => bo.news.flat().map(({ text }) => text)).toEqual(['hello @Bo'])
  expect(bo.view.memberships[dm].mentions).toBe(1)

  const message_id = bo.news[0][0].id
  await bo.client.request('message.react', { message_id, emoji: '👍' })
  const { message } = await ann.client.request('message.edit', { message_id, text: 'hi' })
  expect(message).toMatchObject({
    text: 'hi',
    encrypted: true,
    reactions: [{ emoji: '👍', user_ids: [idOf(bo)] }],
  })
  await eventually(() => reads(bo, dm)).toEqual(['hi'])
})

it('lets an approved device read what came before it', async () => {
  const [server, ann, bo] = await scene('Ann', 'Bo')
  const dm = await direct(ann, bo)
  await say(bo, dm, 'one')
  const laptop = await installKeyed(server, 'Ann')
  await say(bo, dm, 'two')
  await eventually(() => reads(laptop, dm)).toEqual(['waiting', 'waiting'])
  await bo.goOffline()

  await approve(ann, laptop)
  await ann.goOffline()
  await say(laptop, dm, 'three')
  expect(await reads(laptop, dm)).toEqual(['one', 'two', 'three'])
  for (const app of [ann, bo]) {
    await app.goOnline()
    expect(await reads(app, dm)).toEqual(['one', 'two', 'three'])
  }
})

it('recovers what was sent while every device was off', async () => {
  const [server, ann, bo] = await scene('Ann', 'Bo')
  const dm = await direct(ann, bo)
  await say(ann, dm, 'before the key')
  const key = await keyring(ann).makeRecoveryKey()
  await ann.client.signOut()
  await say(bo, dm, 'while away')
  await bo.goOffline()

  const fresh = await installKeyed(server, 'Ann')
  await keyring(fresh).recover(` ${key.toLowerCase().replaceAll('-', ' ')}\r\n`)
  expect(await reads(fresh, dm)).toEqual(['before the key', 'while away'])
})

it('holds messages back after a reset, until the warning was seen', async () => {
  const [server, ann, bo] = await scene('Ann', 'Bo')
  const dm = await direct(ann, bo)
  await say(ann, dm, 'old')
  await eventually(() => reads(bo, dm)).toEqual(['old'])
  const fresh = await installKeyed(server, 'Ann')
  await fresh.client.request('auth.confirm', { password: PASSWORD })
  await keyring(fresh).reset()
  await eventually(() => standing(ann)).toBe('waiting')
  await eventually(() => bo.view.encryption.conversations[dm].changed).toEqual([idOf(ann)])

  await bo.client.outbox.add({ channel_id: dm, text: 'new' })
  await eventually(() => bo.view.outbox[0].failure?.code).toBe('identity_changed')
  const seen = keyring(bo).safetyNumber(idOf(ann))
  expect(keyring(fresh).safetyNumber(idOf(bo))).toBe(seen)
  await keyring(bo).accept(idOf(ann), seen, false)
  await eventually(() => reads(fresh, dm)).toEqual(['earlier', 'new'])
})

it('shows a group’s newcomer what follows, and someone removed nothing more', async () => {
  const [, ann, bo, cy] = await scene('Ann', 'Bo', 'Cy')
  const { channel } = await ann.client.request('group.create', { name: 'G', user_ids: [idOf(bo)] })
  const channel_id = channel.id
  await say(bo, channel_id, 'two of us')
  await bo.client.request('channel.invite', { channel_id, user_id: idOf(cy) })
  await ann.client.request('group.remove', { channel_id, user_id: idOf(bo) })
  await say(ann, channel_id, 'two again')
  await eventually(() => reads(cy, channel_id)).toEqual(['earlier', 'two again'])

  await ann.client.request('channel.update', { channel_id, polls_enabled: true })
  const options = [{ text: 'Tea' }, { text: 'Coffee' }]
  const { poll } = await ann.client.request('poll.create', {
    channel_id,
    question: 'Which?',
    options,
    state: 'open',
  })
  await eventually(() => cy.view.polls[poll.id]).toMatchObject({ question: 'Which?', options })
  expect((await reads(cy, channel_id)).at(-1)).toBe('Poll: Which?')
})

it('keeps a reply readable that names another reply as its thread', async () => {
  const [, ann, bo] = await scene('Ann', 'Bo')
  const channel_id = await direct(ann, bo)
  const sent = []
  for (const text of ['root', 'reply', 'further']) {
    const params = { channel_id, client_id: text, text, thread_id: sent.at(-1)?.id }
    sent.push((await ann.client.request('message.send', params)).message)
  }
  expect(sent[2]).toMatchObject({ text: 'further', in_thread: { id: sent[0].id } })
})
