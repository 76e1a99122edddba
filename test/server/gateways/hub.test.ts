import fc from 'fast-check'
import { expect, it } from 'vitest'
import { ParlorError } from '../../../protocol/errors'
import { toMessage } from '../../../server/gateways/hub/wire'
import { withToken } from '../../support/bots'
import { shareGateways } from '../../support/gateways'

const server = shareGateways(['hub'])
const move = { id: 'rotor123', type: 'move', info: { heading: 45, note: 'a\tb\n"c"' } }
const error = (code: string) => ({ id: 'hub', type: 'error', info: { code } })

async function dial(query: string) {
  const peer = await server.ws('hub', `/?${query}`)
  expect(await peer.nextJson()).toMatchObject({ id: 'hub', type: 'ready' })
  return peer
}

it('routes between users and sites, and stamps the true sender', async () => {
  const [site, ann] = [await dial('site_id=shack'), await dial('user_id=ann')]
  const bob = await dial('user_id=bob&site_id=shack')
  ann.send({ ...move, user_id: 'bob', site_id: 'shack' })
  const routed = { ...move, user_id: 'ann', site_id: 'shack' }
  expect(await site.nextJson()).toEqual(routed)
  site.send({ ...routed, type: 'moving' })
  expect(await ann.nextJson()).toEqual({ ...routed, type: 'moving' })
  bob.send(move)
  expect(await site.nextJson()).toEqual({ ...routed, user_id: 'bob' })
  site.send({ ...move, type: 'state' })
  for (const user of [ann, bob])
    expect(await user.nextJson()).toEqual({ ...routed, type: 'state', user_id: null })
  bob.send({ ...move, user_id: 'ann' })
  expect(await ann.nextJson()).toEqual({ ...move, user_id: 'bob', site_id: null })
})

it('takes the same message by POST, from a user or a site', async () => {
  const [site, cy] = [await dial('site_id=7&key=s'), await dial('user_id=cy&site_id=7')]
  const post = (query, json) => server.http('hub', `/messages?${query}`, { json })
  expect((await post('', { ...move, user_id: 'cy', site_id: 7 })).status).toBe(202)
  expect(await site.nextJson()).toEqual({ ...move, user_id: 'cy', site_id: '7' })
  await post('site_id=7&key=s', move)
  expect(await cy.nextJson()).toEqual({ ...move, user_id: null, site_id: '7' })
  expect(await post('site_id=7', move)).toMatchObject({ status: 409, json: error('name_taken') })
  expect(await post('', { info: 1 })).toMatchObject({ status: 400, json: error('malformed') })
  expect((await post('', { ...move, site_id: 'nowhere' })).status).toBe(404)
})

it('lets guests reach a member’s site only by its choice, and meets Parlor’s programs', async () => {
  const ada = await server.join('Ada')
  const { token } = await withToken(server, ada, { permissions: ['address'] })
  const [site, dee] = [await dial(`site_id=tower&token=${token}`), await dial('user_id=dee')]
  await ada.request('address.listen')
  for (const to of [{ site_id: 'tower' }, { user_id: 'Ada' }]) {
    dee.send({ ...move, ...to })
    expect(await dee.nextJson()).toMatchObject(error('not_found'))
  }
  const to = { kind: 'site', site: 'tower', component: 'amp' } as const
  const sent = await ada.request('address.send', {
    to,
    type: 'on',
    data: 1,
    ack: true,
    wait_ms: 4000,
  })
  expect(sent.fate.state).toBe('acknowledged')
  expect(await site.nextJson()).toMatchObject({ id: 'amp', info: { value: 1 }, user_id: 'Ada' })
  site.send({ ...move, user_id: 'Ada' })
  expect((await ada.next('address.message')).source).toMatchObject({ component: move.id })

  const open = await dial(`site_id=tower&guests=1&token=${token}`)
  dee.send({ ...move, site_id: 'tower' })
  expect(await open.nextJson()).toMatchObject({ user_id: 'dee#hub' })
  open.send({ ...move, user_id: 'dee#hub' })
  expect(await dee.nextJson()).toEqual({ ...move, user_id: 'dee', site_id: 'tower' })

  await dial('site_id=squat')
  const astray = await ada.request('address.send', {
    to: { kind: 'site', site: 'squat' },
    type: 'x',
  })
  expect(astray.fate.cause).toBe('absent')
  expect(await ada.request('address.find', { username: 'ada@example.org' })).toEqual({
    user_id: null,
  })
})

it('refuses in five fields', async () => {
  await server.addUser('Member')
  for (const [query, code] of [
    ['user_id=member', 'name_taken'],
    ['token=no', 'unauthenticated'],
  ]) {
    const peer = await server.ws('hub', `/?${query}`)
    expect(await peer.nextJson()).toMatchObject(error(code!))
    expect(await peer.closed).toBe(1008)
  }
  const eve = await dial('user_id=eve')
  eve.send('{')
  expect(await eve.nextJson()).toMatchObject(error('malformed'))
  eve.send(move)
  expect(await eve.nextJson()).toMatchObject(error('invalid_request'))
})

it('keeps any five fields, and refuses what has no type', () => {
  const name = fc.option(fc.string({ minLength: 1 }))
  const info = fc.dictionary(fc.stringMatching(/^[a-z]+$/), fc.jsonValue({ maxDepth: 2 }))
  const type = fc.string({ minLength: 1 })
  const messages = fc.record({ id: name, type, info, user_id: name, site_id: name })
  fc.assert(
    fc.property(messages, fc.jsonValue(), (message, other) => {
      expect(toMessage({ ...message, other })).toEqual(message)
      expect(() => toMessage(other)).toThrow(ParlorError)
    }),
    { seed: 3, numRuns: 150 },
  )
})
