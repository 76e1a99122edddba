import { expect, it } from 'vitest'
import { outsideHost, type Findings, type FoundRouter, type Mapping } from '../../protocol/router'
import { firstObstacle, judge } from '../../protocol/verdicts'

const route = { own: '192.168.1.2', gateway: '192.168.1.1' }
const host = '203.0.113.7'

function found(outside: string | null, ...outcomes: Mapping['outcome'][]): FoundRouter {
  const uses = ['chat', 'relay', 'voice'] as const
  const mappings = outcomes.map((outcome, at): Mapping => ({
    use: uses[at]!,
    protocol: 'UDP',
    port: 7275,
    outcome,
  }))
  return { state: 'found', ...route, method: 'UPnP', outside, mappings }
}

function steps(change: Partial<Findings>): string {
  const healthy = { listening: true, relay_answers: true, voice_open: true, outside: null }
  return judge({
    port: 7275,
    media_port: 7276,
    router: { state: 'no_network' },
    ...healthy,
    ...change,
  })
    .map(({ title }) => title)
    .join(' ')
}

it('goes from the server outwards, and never promises what only an outsider can see', () => {
  const router = found(host, 'mapped', 'mapped', 'mapped')
  expect(steps({ router, outside: { host, answer: 'own' } })).toBe(
    'listening on_network voice_ready router_found mapped mapped mapped outside_public answer_own ask_someone',
  )
  expect(steps({ router, outside: { host, answer: 'none' } })).toMatch(/answer_none ask_someone$/)
  expect(steps({ router, outside: { host, answer: 'other' } })).toMatch(/answer_other$/)
  expect([outsideHost(router), firstObstacle(router)]).toEqual([host, null])
})

it('names each fault on this computer', () => {
  expect(steps({ listening: false, relay_answers: false, voice_open: false })).toBe(
    'not_listening no_network relay_silent voice_closed',
  )
})

it('judges each port, and does not blame looping back for one that is shut', () => {
  const router = found(host, 'taken', 'refused', 'unanswered')
  expect(steps({ router, outside: { host, answer: 'none' } })).toMatch(
    /taken refused unanswered outside_public$/,
  )
  expect([outsideHost(router), firstObstacle(router)?.title]).toEqual([null, 'taken'])
  expect(steps({ router: found(host) })).toMatch(/not_asked outside_public$/)
})

it.each([
  ['100.63.255.255', 'mapped outside_public'],
  ['100.64.0.0', 'outside_carrier'],
  ['100.127.255.255', 'outside_carrier'],
  ['100.128.0.0', 'mapped outside_public'],
  ['192.0.0.2', 'outside_carrier'],
  ['192.168.0.9', 'mapped outside_private'],
  ['172.31.0.9', 'mapped outside_private'],
  ['127.0.0.1', 'outside_unknown'],
  ['169.254.1.1', 'outside_unknown'],
  ['224.0.0.1', 'outside_unknown'],
  [null, 'outside_unknown'],
])('takes the outside address %s for %s', (outside, ending) => {
  const router = found(outside, 'mapped')
  expect(steps({ router })).toBe(`listening on_network voice_ready router_found ${ending}`)
  expect(outsideHost(router)).toBe(ending.endsWith('public') ? outside : null)
})

it('tells a silent router from none, and from a provider’s own NAT', () => {
  expect(steps({ router: { state: 'silent', ...route } })).toMatch(/no_router$/)
  expect(steps({ router: { state: 'silent', ...route, own: '100.70.0.2' } })).toMatch(/carrier$/)
  expect(steps({ router: { state: 'direct', ...route } })).toBe('listening direct voice_ready')
})
