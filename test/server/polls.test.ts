import { expect, it } from 'vitest'
import { startTestServer, type Person } from '../support/server'

async function scene() {
  const server = await startTestServer()
  const [ada, bo, cy] = [await server.join('Ada'), await server.join('Bo'), await server.join('Cy')]
  const channel_id = (await ada.request('channel.create', { name: 'lunch' })).channel.id
  await bo.request('channel.join', { channel_id })
  const draft = { channel_id, question: 'Where?', options: [{ text: 'Here' }, { text: 'There' }] }
  expect((await ada.refusal('poll.create', draft)).code).toBe('conflict')
  await ada.request('channel.update', { channel_id, polls_enabled: true })
  const create = async (more = {}) => (await ada.request('poll.create', { ...draft, ...more })).poll
  const seenBy = async (who: Person) => (await who.request('poll.list', { channel_id })).polls
  return { ada, bo, cy, channel_id, draft, create, seenBy }
}

it('shows a poll once it opens, and its results to moderators, voters and after it closes', async () => {
  const { ada, bo, cy, channel_id, draft, create, seenBy } = await scene()
  expect((await bo.refusal('poll.create', draft)).code).toBe('forbidden')
  const { id: poll_id, options } = await create()
  const [here, there] = options.map(({ id }) => id) as [string, string]
  const ballot = { poll_id, option_ids: [here] }
  expect((await bo.refusal('poll.vote', ballot)).code).toBe('not_found')
  expect(JSON.stringify(await bo.eventsSoFar())).not.toContain(poll_id)

  await ada.request('poll.update', { poll_id, state: 'open' })
  expect((await cy.refusal('poll.vote', ballot)).code).toBe('not_found')
  await cy.request('channel.join', { channel_id })
  expect((await cy.next('poll.updated')).poll).toMatchObject({ id: poll_id, results: null })
  expect((await bo.refusal('poll.vote', { poll_id, option_ids: [here, there] })).field).toBe(
    'option_ids',
  )
  await bo.request('poll.vote', { poll_id, option_ids: [there] })
  const results = { votes: { [here]: 1, [there]: 0 }, voters: 1 }
  expect((await bo.request('poll.vote', ballot)).poll).toMatchObject({ answers: [here], results })
  await ada.next('poll.results', (event) => event.results.votes[here] === 1)
  expect(JSON.stringify(await cy.eventsSoFar())).not.toContain('voters')

  await ada.request('poll.update', { poll_id, state: 'closed' })
  expect(await seenBy(cy)).toMatchObject([{ answers: [], results }])
  expect((await cy.refusal('poll.vote', ballot)).code).toBe('conflict')
  await ada.request('poll.update', { poll_id, state: 'archived' })
  expect(await cy.next('poll.deleted')).toEqual({ poll_id, channel_id })
  await ada.request('poll.update', { poll_id, state: 'open' })
  const posts = (await ada.request('message.list', { channel_id })).messages.filter(
    (one) => one.poll_id,
  )
  expect(posts).toHaveLength(1)
  expect((await ada.refusal('message.edit', { message_id: posts[0]!.id, text: 'x' })).code).toBe(
    'forbidden',
  )
})

it('keeps the votes of the options that stay', async () => {
  const { ada, bo, create, seenBy } = await scene()
  const { id: poll_id, options } = await create({ kind: 'multiple', state: 'open' })
  const kept = options[1]!.id
  await bo.request('poll.vote', { poll_id, option_ids: options.map(({ id }) => id) })
  expect((await ada.refusal('poll.update', { poll_id, kind: 'single' })).code).toBe('conflict')
  await ada.request('poll.update', {
    poll_id,
    kind: 'single',
    options: [{ id: kept, text: 'Yonder' }, { text: 'New' }],
  })
  expect(await seenBy(bo)).toMatchObject([
    { answers: [kept], results: { votes: { [kept]: 1 }, voters: 1 } },
  ])
})

it('pins one poll at a time, and only while it is shown', async () => {
  const { ada, create, seenBy } = await scene()
  const [first, second] = [await create({ state: 'open' }), await create({ state: 'closed' })]
  const pins = async () => (await seenBy(ada)).map(({ pinned }) => pinned)
  for (const { id } of [first, second]) await ada.request('poll.pin', { poll_id: id })
  expect(await pins()).toEqual([true, false])
  await ada.request('poll.update', { poll_id: second.id, state: 'draft' })
  expect((await ada.refusal('poll.pin', { poll_id: second.id })).code).toBe('conflict')
  await ada.request('poll.delete', { poll_id: first.id })
  expect(await pins()).toEqual([false])
})
