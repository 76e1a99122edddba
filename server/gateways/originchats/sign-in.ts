import { randomUUID } from 'node:crypto'
import { z } from 'zod'
import { hasCode, ParlorError } from '../../../protocol/errors'
import { validate } from '../../../protocol/validate'
import { loginWithSecret } from '../access-token'
import type { Kit } from '../kit'
import type { Session } from '../session'
import type { Request } from './wire'

export const WAYS_IN = ['auth', 'login', 'register']

const validated = z.object({ validator: z.string() })
const credentials = z.object({ username: z.string(), password: z.string() })
const application = credentials.extend({
  email: z.string().optional(),
  invite: z.string().optional(),
})

/** A validator from an outside service is never taken there to be checked. */
async function authenticate(session: Session, request: Request): Promise<void> {
  try {
    await loginWithSecret(session, validate(validated, request).validator)
  } catch (error) {
    if (!hasCode(error, 'unauthenticated', 'invalid_request')) throw error
    throw new ParlorError(
      'unauthenticated',
      'That is no API token of this server. Give one, or log in with your name and password.',
    )
  }
}

async function register(kit: Kit, session: Session, request: Request): Promise<void> {
  const { email, ...given } = validate(application, request)
  // The protocol has no place for the code that would be mailed.
  if ((await kit.serverInfo()).mail) {
    throw new ParlorError(
      'forbidden',
      'This server confirms new accounts by mail. Make yours in the Parlor app, then log in here.',
    )
  }
  await session.request('auth.register', {
    ...given,
    email: email ?? `${randomUUID()}@originchats.invalid`,
  })
}

export async function signIn(kit: Kit, session: Session, request: Request): Promise<void> {
  if (request.cmd === 'auth') return authenticate(session, request)
  if (request.cmd === 'register') return register(kit, session, request)
  const { username, password } = validate(credentials, request)
  await session.login(username, password)
}
