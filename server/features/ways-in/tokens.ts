import type { JWTPayload, JWTVerifyGetKey } from 'jose'
import { hasCode, ParlorError } from '../../../protocol/errors'
import { takesSecret } from '../../../protocol/text/outside'
import type { TokenIssuer } from '../../../protocol/ways-in'
import type { Request } from '../../dispatch/handler'
import { faultCode } from '../../faults'
import { fetchFor, OUTSIDE_WAIT_MS, requireSafeUrl } from './outside-fetch'
import { readVisitor, type Visitor } from './visitor'
import { readWays, type Way } from './ways'

type Issuer = Way<TokenIssuer>

const SECRET_BYTES = 32
const CLOCK_TOLERANCE_S = 30

/** By issuer id. A set caches its keys, and fetches them again when it meets an unknown one. */
const keySets = new Map<string, { url: string; keys: JWTVerifyGetKey }>()

export function forgetKeys(wayId: string): void {
  keySets.delete(wayId)
}

function invalid(why: string): ParlorError {
  return new ParlorError('token_invalid', `This sign-in link is not valid here: ${why}.`, {
    field: 'token',
  })
}

async function remoteKeys({ id, name, public_key }: Issuer): Promise<JWTVerifyGetKey> {
  const known = keySets.get(id)
  if (known?.url === public_key) return known.keys
  const { createRemoteJWKSet, customFetch } = await import('jose')
  const url = requireSafeUrl(public_key, 'public_key')
  const set = createRemoteJWKSet(url, {
    timeoutDuration: OUTSIDE_WAIT_MS,
    [customFetch]: fetchFor(url),
  })
  const keys: JWTVerifyGetKey = (header, token) =>
    set(header, token).catch((error: unknown) => {
      if (faultCode(error).includes('MATCHING_KEY')) throw error
      throw new ParlorError(
        'provider_failed',
        `The keys of ${name} could not be fetched. Try again later.`,
      )
    })
  keySets.set(id, { url: public_key, keys })
  return keys
}

/** Refuses settings with which no token could be checked. It contacts nobody. */
export async function keysOf(way: Issuer): Promise<JWTVerifyGetKey> {
  const { algorithm, secret, public_key } = way
  if (takesSecret(algorithm)) {
    const bytes = Buffer.from(secret)
    if (bytes.length >= SECRET_BYTES) return () => bytes
    const message = `A shared secret needs at least ${SECRET_BYTES} characters.`
    throw new ParlorError('invalid_request', message, { field: 'secret' })
  }
  if (/^https?:/i.test(public_key)) return remoteKeys(way)
  const { importSPKI } = await import('jose')
  const key = await importSPKI(public_key, algorithm).catch(() => {
    const message = `Give a public key for ${algorithm} in PEM form, or the address of a key set.`
    throw new ParlorError('invalid_request', message, { field: 'public_key' })
  })
  return () => key
}

async function verify(way: Issuer, token: string): Promise<JWTPayload> {
  const { jwtVerify, errors } = await import('jose')
  try {
    const { payload } = await jwtVerify(token, await keysOf(way), {
      algorithms: [way.algorithm],
      issuer: way.issuer,
      audience: way.audience,
      requiredClaims: ['exp'],
      clockTolerance: CLOCK_TOLERANCE_S,
    })
    return payload
  } catch (error) {
    if (hasCode(error, 'provider_failed')) throw error
    // Claims are looked at only after the signature, so a forger learns nothing from these two.
    if (error instanceof errors.JWTExpired) {
      const message = `This sign-in link has expired. Get a new one from ${way.name}.`
      throw new ParlorError('token_expired', message, { field: 'token' })
    }
    if (error instanceof errors.JWTClaimValidationFailed) {
      throw invalid(`its “${error.claim}” is missing or wrong`)
    }
    throw invalid('its signature is unknown')
  }
}

export async function readToken(
  { caller, services: { store, allowances } }: Request<unknown>,
  token: string | null | undefined,
): Promise<{ way: Issuer; visitor: Visitor }> {
  if (!token) {
    throw new ParlorError('token_missing', 'There is no token. Use the whole sign-in link.', {
      field: 'token',
    })
  }
  await allowances.spend('outside_sign_ins_per_minute', caller.address)
  const { decodeJwt } = await import('jose')
  let issuer: unknown
  try {
    issuer = decodeJwt(token).iss
  } catch {
    throw invalid('it is damaged or incomplete')
  }
  const ways = await store.read(({ db }) => readWays(db))
  const way = ways.find((one): one is Issuer => one.kind === 'token' && one.issuer === issuer)
  if (!way) throw invalid('its signature is unknown')
  const visitor = readVisitor(way, await verify(way, token), Date.now())
  if (!visitor) throw invalid('it names nobody in “uid” or “sub”')
  // Only bad tokens count, since a whole hall may arrive from one address.
  await allowances.refund('outside_sign_ins_per_minute', caller.address)
  return { way, visitor }
}
