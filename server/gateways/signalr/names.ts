import { ParlorError } from '../../../protocol/errors'
import { fold } from '../../../protocol/text/fold'
import type { Session } from '../session'

export const SYSTEM = 'System'
export const ADMIN = 'Admin'
export const BROADCAST = 'Broadcast'

const RESERVED = [SYSTEM, ADMIN, BROADCAST].map((name) => fold(name))

/** With `@` where it could pass for the server's own voice, or for an actor. */
export function playerName(username: string): string {
  return RESERVED.includes(fold(username)) || username.includes('/') ? `@${username}` : username
}

/** By id first, so that nobody draws another's messages by taking their id as a name. */
export async function findPlayer(session: Session, name: string): Promise<string | null> {
  if (session.mirror.users.has(name)) return name
  return (await session.request('address.find', { username: name.replace(/^@/, '') })).user_id
}

export async function requirePlayer(session: Session, name: string): Promise<string> {
  const id = await findPlayer(session, name)
  if (id) return id
  throw new ParlorError('not_found', `There is no player “${name}”.`)
}
