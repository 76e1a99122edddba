import { expect, it } from 'vitest'
import { startTestServer, type Person } from '../support/server'

async function scene(limits = {}) {
  const server = await startTestServer({ limits })
  const [ada, bo, cy] = [
    await server.join('Ada', 'owner'),
    await server.join('Bo'),
    await server.join('Cy Young'),
  ]
  return { server, ada, bo, cy, general: ada.general }
}

async function counts(person: Person, channelId = person.general) {
  const { memberships } = await person.request('sync.start')
  const { unread, mentions } = memberships.find(({ channel_id }) => channel_id === channelId)!
  return [unread, mentions]
}

it('catches up on edits, deletions, reactions, pins and thread summaries', async () => {
  const { ada, bo, general } = await scene()
  const ids: string[] = []
  for (const text of ['a', 'b', 'c', 'd', 'e', 'untouched']) ids.push((await ada.say(text)).id)
  const { cursor } = await bo.request('sync.start')
  await ada.request('message.edit', { message_id: ids[0]!, text: 'A' })
  await ada.request('message.delete', { message_id: ids[1]! })
  await ada.request('message.react', { message_id: ids[2]!, emoji: '👍' })
  await ada.request('message.pin', { message_id: ids[3]! })
  await ada.say('reply', general, { thread_id: ids[4] })

  expect((await bo.request('sync.start', { cursor })).messages).toMatchObject([
    { text: 'A', edited_at: expect.any(Number), revision: 7 },
    { text: '', deleted: true },
    { reactions: [{ emoji: '👍', user_ids: [ada.id] }] },
    { pinned_at: expect.any(Number) },
    { in_thread: { id: ids[4], seq: 5 } },
    { thread: { count: 1, author_ids: [ada.id] } },
  ])
})

it('lets authors edit, moderators delete outside direct chats, and outsiders find nothing', async () => {
  const { ada, bo, cy } = await scene()
  const open = { message_id: (await bo.say('mine')).id, text: 'theirs' }
  expect((await ada.refusal('message.edit', open)).code).toBe('forbidden')
  expect((await cy.refusal('message.delete', open)).code).toBe('forbidden')
  expect((await bo.refusal('message.edit', { ...open, text: ' ' })).field).toBe('text')
  await ada.request('message.delete', open)
  expect((await bo.refusal('message.edit', open)).code).toBe('conflict')

  const { channel } = await ada.request('dm.open', { user_id: bo.id })
  const { id } = await bo.say('between us', channel.id)
  expect((await ada.refusal('message.delete', { message_id: id })).code).toBe('forbidden')
  const params = {
    message_id: id,
    thread_id: id,
    channel_id: channel.id,
    text: 'x',
    emoji: '👍',
    seq: 1,
    effect: 'stars',
  }
  for (const name of [
    'message.edit',
    'message.delete',
    'message.react',
    'message.pin',
    'pin.list',
    'thread.list',
    'thread.mark_read',
    'typing.update',
    'effect.play',
    'poll.list',
  ]) {
    expect((await cy.refusal(name, params)).code).toBe('not_found')
  }
  for (const field of ['reply_to', 'thread_id']) {
    await expect(bo.say('across', bo.general, { [field]: id })).rejects.toThrow('does not exist')
  }
})

it('keeps reactions and pins within their limits, and repeats them harmlessly', async () => {
  const { ada, bo, general } = await scene({ reactions_per_message: 1, pins_per_channel: 2 })
  const [one, two, three] = [await ada.say('1'), await ada.say('2'), await ada.say('3')]
  const like = { message_id: one.id, emoji: '👍' }
  expect(await bo.request('message.react', like)).toEqual(await bo.request('message.react', like))
  expect((await ada.refusal('message.react', { ...like, emoji: '🎉' })).limit).toBe(
    'reactions_per_message',
  )
  expect((await bo.request('message.react', { ...like, on: false })).message).not.toHaveProperty(
    'reactions',
  )
  for (const { id } of [two, one, one]) await bo.request('message.pin', { message_id: id })
  expect((await bo.refusal('message.pin', { message_id: three.id })).limit).toBe('pins_per_channel')
  expect((await ada.request('pin.list', { channel_id: general })).messages).toMatchObject([
    { text: '1' },
    { text: '2' },
  ])
})

it('mentions members by name and by reply, but not from code', async () => {
  const { ada, bo, cy, general } = await scene()
  expect((await ada.say('@cy young, `@Bo` and ada@bo')).mentions).toEqual([cy.id])
  expect((await ada.say('yes', general, { reply_to: (await bo.say('?')).id })).mentions).toEqual([
    bo.id,
  ])
  const { channel } = await ada.request('channel.create', { name: 'alone' })
  expect(await ada.say('@Bo', channel.id)).not.toHaveProperty('mentions')
})

it('lowers the counts as messages are read or deleted', async () => {
  const { ada, bo, general } = await scene()
  const first = await ada.say('@Bo @everyone')
  await bo.say('@everyone, my own')
  const third = await ada.say('@bo')
  for (const text of ['4', '5', '6']) await ada.say(text)
  expect(await counts(bo)).toEqual([5, 2])
  await bo.request('channel.mark_read', { channel_id: general, seq: 2 })
  expect(await bo.next('channel.read')).toMatchObject({ unread: 4, mentions: 1 })
  await ada.request('message.delete', { message_id: first.id })
  await ada.request('message.delete', { message_id: third.id })
  expect(await bo.next('channel.read')).toMatchObject({ unread: 3, mentions: 0 })
  await bo.request('channel.mark_read', { channel_id: general, seq: 5 })
  expect([await counts(bo), await counts(ada)]).toEqual([
    [1, 0],
    [1, 1],
  ])
})

it('counts a thread for its followers, and hangs a reply to a reply from the root', async () => {
  const { ada, bo, cy, general } = await scene()
  const root = await ada.say('root')
  const first = await bo.say('first', general, { thread_id: root.id })
  const second = await bo.say('@Cy Young', general, { thread_id: first.id })
  expect(second.in_thread).toEqual({ id: root.id, seq: 1 })
  const threads = async (person: Person) => (await person.request('sync.start')).threads
  expect(await threads(ada)).toMatchObject([{ unread: 2, mentions: 0, last_seq: 3 }])
  expect(await threads(cy)).toMatchObject([{ unread: 1, mentions: 1 }])
  expect([await threads(bo), await counts(ada)]).toEqual([[], [0, 0]])

  await ada.request('thread.mark_read', { thread_id: root.id, seq: first.seq })
  expect(await threads(ada)).toMatchObject([{ unread: 1 }])
  await bo.request('message.delete', { message_id: second.id })
  expect(await cy.next('thread.unread', ({ unread }) => unread === 0)).toMatchObject({
    mentions: 0,
  })
  expect(await threads(ada)).toEqual([])
  expect((await ada.request('message.delete', { message_id: root.id })).message.thread).toEqual({
    count: 1,
    last_at: first.created_at,
    author_ids: [bo.id],
  })
  expect((await cy.request('thread.list', { thread_id: root.id })).messages).toMatchObject([
    { text: 'first' },
    { deleted: true },
  ])
})

it('shows typing and effects to members only', async () => {
  const { ada, bo, cy } = await scene({ effects_per_minute: 1 })
  const channel_id = (await ada.request('dm.open', { user_id: bo.id })).channel.id
  await ada.request('typing.update', { channel_id, text: 'hel' })
  await ada.request('effect.play', { channel_id, effect: 'stars' })
  expect(await bo.next('typing.changed')).toEqual({
    channel_id,
    user_id: ada.id,
    active: true,
    text: 'hel',
  })
  expect((await bo.next('effect.played')).user_id).toBe(ada.id)
  expect(JSON.stringify(await cy.eventsSoFar())).not.toContain(channel_id)
  expect((await ada.refusal('effect.play', { channel_id, effect: 'stars' })).limit).toBe(
    'effects_per_minute',
  )
})
