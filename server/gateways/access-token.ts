import type { Session } from './session'

/** For a protocol with one field for signing in: a token, or `name:password`. No token holds a colon. */
export async function loginWithSecret(session: Session, secret: string): Promise<void> {
  const colon = secret.indexOf(':')
  if (colon > 0) await session.login(secret.slice(0, colon), secret.slice(colon + 1))
  else await session.loginWithToken(secret)
}
