import type { Configuration } from 'openid-client'
import { ParlorError } from '../../../protocol/errors'
import type { Provider } from '../../../protocol/ways-in'
import type { FlowRow } from '../../store/tables-sign-in'
import { checkLeadsOn, fetchFor, OUTSIDE_WAIT_MS, requireSafeUrl } from './outside-fetch'
import type { Way } from './ways'

export type Checks = Pick<FlowRow, 'verifier' | 'nonce' | 'redirect_uri' | 'purpose'> & {
  state: string
}

const DISCOVERY_KEPT_MS = 10 * 60_000
/** A confirmation needs a sign-in at the provider that is no older. */
const FRESH_S = 300

const discovered = new Map<string, { terms: string; at: number; config: Promise<Configuration> }>()

export function forgetProvider(wayId: string): void {
  discovered.delete(wayId)
}

/** The library's errors carry whole responses, so only a standard error code is passed on. */
function failed({ name }: Way, what: string, error: unknown, field?: string): ParlorError {
  const code: unknown = (error as { error?: unknown } | null)?.error
  const cause = typeof code === 'string' && /^[a-z_]{1,40}$/.test(code) ? ` (${code})` : ''
  return new ParlorError('provider_failed', `${name} ${what}${cause}.`, { field })
}

async function ask(way: Way<Provider>, issuer: URL): Promise<Configuration> {
  const client = await import('openid-client')
  const { secret } = way
  const authenticate: ReturnType<typeof client.None> = (server, ...rest) => {
    // Basic is what the standard has a provider support if it does not say.
    const basic =
      server.token_endpoint_auth_methods_supported?.includes('client_secret_basic') ?? true
    const bySecret = basic ? client.ClientSecretBasic : client.ClientSecretPost
    return (secret ? bySecret(secret) : client.None())(server, ...rest)
  }
  const config = await client.discovery(issuer, way.client_id, undefined, authenticate, {
    timeout: OUTSIDE_WAIT_MS / 1000,
    [client.customFetch]: fetchFor(issuer),
    execute: [
      client.enableNonRepudiationChecks,
      ...(issuer.protocol === 'http:' ? [client.allowInsecureRequests] : []),
    ],
  })
  checkLeadsOn(issuer, config.serverMetadata().authorization_endpoint ?? '')
  return config
}

export function discover(way: Way<Provider>): Promise<Configuration> {
  const terms = JSON.stringify([way.issuer, way.client_id, way.secret])
  const known = discovered.get(way.id)
  if (known?.terms === terms && performance.now() - known.at < DISCOVERY_KEPT_MS)
    return known.config
  const config = ask(way, requireSafeUrl(way.issuer, 'issuer')).catch((error: unknown) => {
    forgetProvider(way.id)
    throw failed(
      way,
      'does not answer as an OpenID Connect provider at its address',
      error,
      'issuer',
    )
  })
  discovered.set(way.id, { terms, at: performance.now(), config })
  return config
}

export async function authorizationUrl(way: Way<Provider>, checks: Checks): Promise<string> {
  const client = await import('openid-client')
  const { state, nonce, redirect_uri, verifier, purpose } = checks
  return client.buildAuthorizationUrl(await discover(way), {
    scope: [...new Set(['openid', ...way.scope.split(/\s+/)])].join(' '),
    state,
    nonce,
    redirect_uri,
    code_challenge: await client.calculatePKCECodeChallenge(verifier),
    code_challenge_method: 'S256',
    ...(purpose === 'confirm' ? { prompt: 'login', max_age: String(FRESH_S) } : {}),
  }).href
}

/** Trades the code in the callback's query for what the provider says of the person. */
export async function fetchClaims(
  way: Way<Provider>,
  checks: Checks,
  query: string,
): Promise<object> {
  const client = await import('openid-client')
  const config = await discover(way)
  const url = Object.assign(new URL(checks.redirect_uri), { search: query })
  try {
    const tokens = await client.authorizationCodeGrant(config, url, {
      pkceCodeVerifier: checks.verifier,
      expectedState: checks.state,
      expectedNonce: checks.nonce,
      maxAge: checks.purpose === 'confirm' ? FRESH_S : undefined,
    })
    const claims = tokens.claims()!
    if (!config.serverMetadata().userinfo_endpoint) return claims
    return { ...(await client.fetchUserInfo(config, tokens.access_token, claims.sub)), ...claims }
  } catch (error) {
    throw failed(way, 'did not sign you in', error)
  }
}
