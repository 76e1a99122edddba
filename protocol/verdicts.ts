import { kindOfAddress } from './addresses'
import {
  outsideHost,
  type Findings,
  type FoundRouter,
  type Mapping,
  type RouterState,
  type Survey,
} from './router'

const TONES = {
  listening: 'good',
  not_listening: 'bad',
  on_network: 'good',
  no_network: 'bad',
  direct: 'good',
  voice_ready: 'good',
  relay_silent: 'bad',
  voice_closed: 'bad',
  router_found: 'good',
  no_router: 'bad',
  not_asked: 'unsure',
  mapped: 'good',
  taken: 'bad',
  refused: 'bad',
  unanswered: 'bad',
  outside_public: 'good',
  outside_carrier: 'bad',
  outside_private: 'bad',
  outside_unknown: 'bad',
  answer_own: 'good',
  answer_other: 'bad',
  answer_none: 'unsure',
  ask_someone: 'unsure',
} as const

type Title = keyof typeof TONES
type Detail = `${Exclude<Title, 'mapped'> | Mapping['use']}_detail`

/** One step of the connection check. `title` and `detail` are keys of the Hosting screen's words. */
export interface Verdict {
  tone: (typeof TONES)[Title]
  title: Title
  detail: Detail
  /** Ports are text, since as numbers they would get a thousands separator. */
  values: Record<string, string>
}

function say(title: Exclude<Title, 'mapped'>, values: Verdict['values'] = {}): Verdict {
  return { tone: TONES[title], title, detail: `${title}_detail`, values }
}

function judgeMapping({ use, protocol, port, outcome }: Mapping, own: string): Verdict {
  const values = { mapping: `${protocol} ${port}`, own }
  if (outcome !== 'mapped') return say(outcome, values)
  return { tone: 'good', title: outcome, detail: `${use}_detail`, values }
}

function judgeOutside({ outside }: FoundRouter): Verdict {
  const kind = outside ? kindOfAddress(outside) : 'unusable'
  return !outside || kind === 'unusable'
    ? say('outside_unknown')
    : say(`outside_${kind}`, { outside })
}

function judgeNetwork(router: Survey): Verdict {
  if (router.state === 'no_network') return say('no_network')
  return say(router.state === 'direct' ? 'direct' : 'on_network', { own: router.own })
}

function judgeVoice({ relay_answers, voice_open }: Findings): Verdict[] {
  if (relay_answers && voice_open) return [say('voice_ready')]
  return [
    ...(relay_answers ? [] : [say('relay_silent')]),
    ...(voice_open ? [] : [say('voice_closed')]),
  ]
}

function judgeRouter(router: Survey): Verdict[] {
  if (router.state === 'no_network' || router.state === 'direct') return []
  const { own, gateway } = router
  if (router.state !== 'found') {
    // A computer that is tethered or on a modem may be behind the provider's NAT itself.
    if (kindOfAddress(own) === 'carrier') return [say('outside_carrier', { outside: own })]
    return [say('no_router', { own, gateway })]
  }
  const outside = judgeOutside(router)
  const mappings = router.mappings.length
    ? router.mappings.map((mapping) => judgeMapping(mapping, own))
    : [say('not_asked', { own })]
  // Where no forwarded port can help, advice on ports would only mislead.
  const futile = outside.title === 'outside_carrier' || outside.title === 'outside_unknown'
  return [
    say('router_found', { gateway, method: router.method }),
    ...(futile ? [] : mappings),
    outside,
  ]
}

function judgeAnswer({ outside, router }: Findings): Verdict[] {
  if (!outside) return []
  const { host, answer } = outside
  // Silence at a port that the router would not open is no sign of a router that cannot loop back.
  const shut = router.state === 'found' && router.mappings.length > 0 && !outsideHost(router)
  if (answer === 'none' && shut && host === router.outside) return []
  const verdict = say(`answer_${answer}`, { host })
  return answer === 'other' ? [verdict] : [verdict, say('ask_someone')]
}

/** The steps of the connection check, from this computer outwards. */
export function judge(findings: Findings): Verdict[] {
  const ports = { port: String(findings.port), media_port: String(findings.media_port) }
  return [
    say(findings.listening ? 'listening' : 'not_listening'),
    judgeNetwork(findings.router),
    ...judgeVoice(findings),
    ...judgeRouter(findings.router),
    ...judgeAnswer(findings),
  ].map((verdict) => ({ ...verdict, values: { ...ports, ...verdict.values } }))
}

/** The first thing that stands between the router and the internet, if any does. */
export function firstObstacle(router: RouterState): Verdict | null {
  if (router.state === 'off' || router.state === 'searching') return null
  const verdicts = [judgeNetwork(router), ...judgeRouter(router)].filter(
    ({ tone }) => tone === 'bad',
  )
  return verdicts.find(({ title }) => title.startsWith('outside_')) ?? verdicts[0] ?? null
}
