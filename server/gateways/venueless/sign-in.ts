import { z } from 'zod'
import { hasCode, ParlorError } from '../../../protocol/errors'
import { loginWithSecret } from '../access-token'
import type { Kit } from '../kit'
import type { Session } from '../session'
import { fault } from './wire'

const text = z.string().nullish()
const credentials = z.object({
  token: text,
  client_id: z.string().max(200).nullish(),
  invite_token: text,
})

const CODES: Record<string, string> = {
  token_missing: 'auth.missing_token',
  invite_required: 'auth.missing_token',
  token_expired: 'auth.expired_token',
  bad_credentials: 'auth.invalid_token',
  token_invalid: 'auth.invalid_token',
  invite_invalid: 'auth.invalid_token',
  invalid_request: 'auth.invalid_token',
  unauthenticated: 'auth.invalid_token',
}

/** Gives the token if it is an outside system's. */
async function byToken(session: Session, token: string): Promise<string | undefined> {
  try {
    // First, as it also refuses any token where the gateway takes no secrets.
    await loginWithSecret(session, token)
    return undefined
  } catch (error) {
    if (!token.includes('.') || !hasCode(error, 'unauthenticated', 'invalid_request')) throw error
  }
  await session.request('auth.token', { token })
  return token
}

async function admit(
  kit: Kit,
  session: Session,
  body: unknown,
  knownOnly: boolean,
): Promise<string | undefined> {
  const given = credentials.safeParse(body ?? {}).data
  if (!given) throw new ParlorError('token_invalid', 'That is neither a token nor a client id.')
  const { token, client_id, invite_token: invite } = given
  if (token) return byToken(session, token)
  if (!client_id) throw fault('auth.missing_id_or_token', 'Give a client id or a token.')
  if (invite) await session.request('auth.guest', { client_id, invite })
  else if ((await kit.openChannels()).length > 0)
    await session.loginAsGuest({ key: client_id, knownOnly })
  else throw new ParlorError('token_missing', 'No room is open to guests. Come with a token.')
  return undefined
}

/** Fails with one of the five `auth.` codes. Gives the JWT, if that is what it came with. */
export async function authenticate(
  kit: Kit,
  session: Session,
  body: unknown,
  knownOnly = false,
): Promise<string | undefined> {
  try {
    return await admit(kit, session, body, knownOnly)
  } catch (error) {
    if (!(error instanceof ParlorError) || error.code.startsWith('auth.')) throw error
    if (hasCode(error, 'internal', 'unavailable', 'rate_limited')) throw error
    throw fault(CODES[error.code] ?? 'auth.denied', error.message)
  }
}
