import { expect, it, onTestFinished } from 'vitest'
import { connect } from '../../sdk'
import { outcome } from '../support/community'
import { heard, startExchange } from './routing-support'

it('passes messages to the other subscribers, once each, and logs them until a restart', async () => {
  const { server, bo, cy, device, tokenOf } = await startExchange()
  const [numbered, all] = [await device(await tokenOf(cy, ['subscribe'])), await device(bo)]
  await numbered.request('topic.subscribe', { topics: [42] })
  expect(await numbered.request('topic.subscribe', { topics: [42] })).toEqual({ topics: [42] })
  await all.request('topic.subscribe', { topics: ['*', 42] })
  await bo.request('topic.subscribe', { topics: ['*'] })

  const extra = { id: 'mine', sender: 7 }
  const first = await bo.request('topic.publish', { topic: 42, data: { a: [1] }, extra })
  await bo.request('topic.publish', { topic: '42', format: 'binary', data: 'AP8=' })
  await bo.request('topic.publish', { topic: 'bare' })
  expect(first).toMatchObject({ reached: 2, message: { extra, source: { user_id: bo.id } } })
  expect(await heard(numbered, 'topic.message')).toEqual([first.message])
  expect((await heard(all, 'topic.message')).map((one) => one.topic)).toEqual([42, '42', 'bare'])
  expect(await heard(bo, 'topic.message')).toEqual([])
  expect(await outcome(numbered, 'topic.publish', { topic: 42 })).toBe('forbidden')
  const left = await all.request('topic.unsubscribe', { topics: ['*', '42'] })
  expect(left).toEqual({ topics: [42], removed: ['*'] })
  expect((await bo.request('topic.publish', { topic: 'last' })).reached).toBe(0)

  const logged = async (params = {}, who = cy) =>
    (await who.request('topic.log', params)).messages.map(({ topic }) => topic)
  expect(await logged()).toEqual(['last', 'bare', '42', 42])
  expect(await logged({ start: 1, end: 3 })).toEqual(['bare', '42'])
  expect(await logged({ start: -1 })).toEqual([42])
  expect(await logged({ topic: '42' })).toEqual(['42'])
  await server.restart()
  expect(await logged({}, await server.signIn('Cy'))).toEqual([])
})

it('keeps names, subscriptions, sizes, rates and the log within their limits', async () => {
  const { bo, cy } = await startExchange({
    topic_subscriptions: 2,
    topic_log_messages: 3,
    topic_log_bytes: 5000,
    topic_log_page_bytes: 3000,
    topic_messages_per_second: 1000,
    routed_bytes: 2500,
    routed_bytes_per_second: 5000,
  })
  const refusal = async (params: object) => {
    const { limit, code } = await bo.refusal('topic.publish', { topic: 't', ...params })
    return limit ?? code
  }
  for (const topic of ['', '*', null, {}, 'a\nb'])
    expect(await refusal({ topic })).toBe('invalid_request')
  expect(await refusal({ topic: 'x'.repeat(101) })).toBe('routing_name_characters')
  expect(await refusal({ format: 'binary', data: 'no!' })).toBe('invalid_request')
  expect(await refusal({ format: 'text', data: 1 })).toBe('invalid_request')
  expect(await refusal({ extra: { big: 'é'.repeat(1300) } })).toBe('routed_bytes')
  const crowd = await bo.refusal('topic.subscribe', { topics: [1, 2, 3] })
  expect(crowd.limit).toBe('topic_subscriptions')

  for (const data of [1, 2, 3, 4]) await cy.request('topic.publish', { topic: 't', data })
  expect((await cy.request('topic.log')).messages.map(({ data }) => data)).toEqual([4, 3, 2])
  const large = { topic: 't', data: 'x'.repeat(2200) }
  const answers = await Promise.all([...Array(8)].map(() => bo.ask('topic.publish', large)))
  expect(JSON.stringify(answers.map(({ payload }: any) => payload.limit))).toContain(
    'routed_bytes_per',
  )
  const page = await cy.request('topic.log')
  expect([page.total, page.messages.length, page.truncated]).toEqual([2, 1, true])
})

it('follows a silence and a lost permission at once', async () => {
  const { ada, bo, device, takeFromMembers } = await startExchange()
  const lamp = await device(bo)
  await lamp.request('topic.subscribe', { topics: ['doors'] })
  await ada.request('user.silence', { user_id: bo.id })
  expect(await outcome(lamp, 'topic.publish', { topic: 'doors' })).toBe('silenced')
  expect((await ada.request('topic.publish', { topic: 'doors' })).reached).toBe(1)
  await takeFromMembers('subscribe')
  expect((await ada.request('topic.publish', { topic: 'doors' })).reached).toBe(0)
  expect(await lamp.next('topic.unsubscribed')).toEqual({ topics: ['doors'] })
  expect(await outcome(lamp, 'topic.log')).not.toBe('ok')
})

it('shows watchers paced and filtered traffic, but no addressed data', async () => {
  const { server, ada, bo, cy, device, tokenOf } = await startExchange({ traffic_batch: 3 })
  const al = await server.join('Al', 'admin')
  const blind = await device(await tokenOf(ada, ['view_traffic']))
  await al.request('traffic.watch')
  await blind.request('traffic.watch', { text: 'DOOR', kind: 'topic' })
  await cy.request('topic.subscribe', { topics: ['doors', '*'] })
  await cy.request('address.listen')

  await bo.request('topic.publish', { topic: 'doors', data: 'open' })
  const to = { kind: 'user', user_id: cy.id } as const
  const { fate } = await bo.request('address.send', { to, type: 't', data: 'hush', ack: true })
  await cy.request('address.nack', { id: fate.id, reason: 'hush' })
  await al.next('traffic.seen', ({ entries }) =>
    entries.some((one: any) => one.state === 'rejected'),
  )
  expect(al.frames.join()).toContain('open')
  expect((await blind.next('traffic.seen')).entries).toMatchObject([{ preview: null }])

  await Promise.all([...Array(20)].map(() => bo.request('topic.publish', { topic: 'flood' })))
  await bo.request('address.send', { to: { kind: 'site', site: 'nil' }, type: 't', data: 'hush' })
  expect((await al.next('traffic.seen', ({ skipped }) => skipped > 0)).entries).toHaveLength(3)
  expect(await al.request('traffic.overview')).toMatchObject({
    topics: [
      { topic: 'flood', last_minute: 20, subscribers: 0 },
      { topic: 'doors', messages: 1, subscriber_ids: [cy.id] },
      { topic: '*', subscribers: 1 },
    ],
    undeliverable: [{ cause: 'unknown_recipient' }],
  })
  expect(al.frames.join() + server.logs.join()).not.toContain('hush')
  expect(await heard(ada, 'traffic.seen')).toEqual([])

  await ada.request('user.silence', { user_id: al.id })
  expect(await al.next('traffic.unwatched')).toEqual({})
})

it('lets a program renew its subscription when its connection is back', async () => {
  const { server, bo, tokenOf } = await startExchange()
  const bot = await connect({ server: server.url, ...(await tokenOf(bo, ['subscribe'])) })
  onTestFinished(() => bot.close())
  const follow = () => bot.request('topic.subscribe', { topics: ['doors'] })
  const renewed = new Promise((resolve) => bot.on('online', () => resolve(follow())))
  const message = new Promise((resolve) => bot.on('topic.message', resolve))
  await follow()
  await server.restart()
  await renewed
  await (await server.signIn('Cy')).request('topic.publish', { topic: 'doors', data: 'open' })
  expect(await message).toMatchObject({ topic: 'doors', data: 'open' })
})
