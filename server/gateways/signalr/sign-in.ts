import { ParlorError } from '../../../protocol/errors'
import { loginWithSecret } from '../access-token'
import type { Session } from '../session'
import type { WebTarget } from '../web'

const JWT = /^[\w-]+\.[\w-]+\.[\w-]+$/

/** Not the target's `bearer`, since a password can hold spaces. A browser has only the query. */
export function accessTokenOf({ headers, query }: WebTarget): string {
  const token = /^Bearer (.+)$/i.exec(headers.authorization ?? '')?.[1] ?? query.get('access_token')
  if (token) return token
  throw new ParlorError('unauthenticated', 'Give an API token as the access token.')
}

export async function signIn(session: Session, token: string): Promise<void> {
  if (JWT.test(token)) await session.request('auth.token', { token })
  else await loginWithSecret(session, token)
}
