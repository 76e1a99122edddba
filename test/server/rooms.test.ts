import { expect, it } from 'vitest'
import { fromSnapshot, reduce } from '../../client/state'
import type { ServerEvent } from '../../protocol/contract'
import type { Limits } from '../../protocol/limits'
import { startTestServer, type Person } from '../support/server'

async function company(limits: Partial<Limits> = {}) {
  const server = await startTestServer({ limits })
  const ada = await server.join('Ada', 'owner')
  const [bo, cy] = [await server.join('Bo'), await server.join('Cy')]
  const voice = async (name: string, kind: 'public' | 'private' = 'public') => ({
    channel_id: (await ada.request('channel.create', { name, kind, voice: true })).channel.id,
  })
  const group = async (...members: Person[]) => {
    const given = { name: 'Trip', user_ids: members.map(({ id }) => id) }
    return { channel_id: (await ada.request('group.create', given)).channel.id }
  }
  return { server, ada, bo, cy, voice, group }
}

const unseated = async (person: Person) => (await person.next('voice.unseated')).reason
const record = async (person: Person) =>
  (await person.next('message.created', ({ message }) => 'call' in message)).message

it('shows rooms to those who see the channel, by events as by a snapshot', async () => {
  const { server, ada, bo, cy, voice } = await company()
  const [open, hidden] = [await voice('open'), await voice('hidden', 'private')]
  const agree = async (seen: number[]) => {
    for (const [index, person] of [ada, bo, cy].entries()) {
      const fresh = (await server.signIn(person.snapshot.me.username)).snapshot
      const events = (await person.eventsSoFar()) as ServerEvent[]
      const { rooms } = events.reduce(reduce, fromSnapshot(person.snapshot))
      expect(rooms).toEqual(fromSnapshot(fresh).rooms)
      expect(fresh.rooms).toHaveLength(seen[index]!)
    }
  }
  await ada.request('voice.join', hidden)
  await cy.request('voice.join', { ...open, muted: true, camera: true })
  expect((await bo.next('voice.changed')).participants).toMatchObject([
    { user_id: cy.id, muted: true, camera: false },
  ])
  expect((await bo.refusal('voice.join', hidden)).code).toBe('not_found')
  expect((await bo.refusal('voice.join', { channel_id: bo.general })).code).toBe('invalid_request')
  await ada.request('channel.invite', { ...hidden, user_id: bo.id })
  await agree([2, 2, 1])

  await bo.request('voice.join', hidden)
  await bo.request('channel.leave', hidden)
  expect(await unseated(bo)).toBe('removed')
  await ada.request('channel.delete', open)
  expect(await unseated(cy)).toBe('removed')
  await agree([1, 0, 0])
  expect(cy.frames.join()).not.toContain(hidden.channel_id)
})

it('gives a user one seat, and names the limit of a full room', async () => {
  const { server, ada, bo, voice, group } = await company({
    voice_channel_people: 1,
    group_call_people: 1,
  })
  const [lounge, trip] = [await voice('lounge'), await group(bo)]
  await ada.request('voice.join', lounge)
  expect((await bo.refusal('voice.join', lounge)).limit).toBe('voice_channel_people')
  const laptop = await server.signIn('Ada')
  await laptop.request('voice.join', lounge)
  expect(await unseated(ada)).toBe('moved')
  await ada.request('voice.leave')
  expect((await ada.refusal('voice.update', { muted: true })).code).toBe('conflict')
  await ada.request('voice.join', trip)
  expect(await unseated(laptop)).toBe('moved')
  expect((await bo.refusal('voice.join', trip)).limit).toBe('group_call_people')
})

it('keeps a moderator’s mute to moderators, and over a restart', async () => {
  const { server, ada, bo, cy, voice } = await company()
  const [di, ed] = [await server.join('Di', 'admin'), await server.join('Ed', 'admin')]
  const lounge = await voice('lounge')
  const silence = ({ id }: Person) => ({ ...lounge, user_id: id })
  for (const [by, whom] of [
    [bo, cy],
    [di, ed],
    [di, ada],
    [di, di],
  ] as const) {
    expect((await by.refusal('voice.silence', silence(whom))).code).toBe('forbidden')
  }
  await ada.request('voice.silence', silence(di))
  await di.request('voice.silence', silence(bo))
  await server.restart()
  const back = await server.signIn('Bo')
  await back.request('voice.join', lounge)
  expect((await back.next('voice.changed')).participants).toMatchObject([{ silenced: true }])
})

it('rings a group, passes signals within its call only, and records how long it took', async () => {
  const { ada, bo, cy, group } = await company()
  const [trip, other] = [await group(bo, cy), await group(cy)]
  const first = await ada.request('voice.join', trip)
  expect(first.mode).toBe('mesh')
  expect((await bo.next('voice.changed')).ringing_ids).toEqual([bo.id, cy.id].sort())
  await cy.request('voice.decline', trip)
  expect((await bo.next('voice.changed')).ringing_ids).toEqual([bo.id])
  const second = await bo.request('voice.join', trip)

  const hello = { to: first.session_id, data: 'hello' }
  expect((await cy.refusal('voice.signal', hello)).code).toBe('conflict')
  await cy.request('voice.join', { ...other, ring: false })
  expect((await cy.refusal('voice.signal', hello)).code).toBe('not_found')
  await bo.request('voice.signal', hello)
  expect(await ada.next('voice.signal')).toMatchObject({ from: second.session_id, data: 'hello' })

  await ada.request('group.remove', { ...trip, user_id: bo.id })
  expect(await unseated(bo)).toBe('removed')
  await ada.request('voice.leave')
  const { author_id, call } = await record(cy)
  expect([author_id, call?.reason, typeof call?.duration_ms]).toEqual([ada.id, 'hangup', 'number'])
})

it('unseats a caller whom nobody answers', async () => {
  const { ada, bo, group } = await company({ ringing_ms: 50 })
  await ada.request('voice.join', await group(bo))
  expect(await unseated(ada)).toBe('alone')
  expect((await record(bo)).call).toEqual({ reason: 'timeout', duration_ms: null })
})

it('unseats a caller whom everyone declines', async () => {
  const { ada, bo, group } = await company()
  const trip = await group(bo)
  await ada.request('voice.join', trip)
  await bo.request('voice.decline', trip)
  expect(await unseated(ada)).toBe('alone')
  expect((await record(bo)).call).toEqual({ reason: 'rejected', duration_ms: null })
})
