import { ParlorError } from '../../../protocol/errors'
import { allows, type Actor } from '../../dispatch/actor'
import type { Request } from '../../dispatch/handler'
import type { InChannel } from '../../dispatch/permissions'
import { asGuess } from '../auth/guessing'
import { hashPassword, passwordMatches } from '../auth/passwords'

/** Whoever could take the password off needs none. */
function isShutOut({ actor, channel, readSeq }: InChannel): boolean {
  if (!channel.password_hash || readSeq !== null) return false
  return !allows(actor, 'manage_channels', channel)
}

/** `passwordHash` is null to unlock, and undefined to leave the lock as it is. */
export async function makeLock({
  actor,
  params: { password },
  services,
}: Request<{ password?: string | null }> & { actor: Actor }): Promise<{
  passwordHash: string | null | undefined
}> {
  if (!password) return { passwordHash: password }
  // Each hash is paid for like a message, or it could keep others from signing in.
  await services.allowances.spend('sends_per_second', actor.id)
  return { passwordHash: await hashPassword(password) }
}

/** Gives the hash that the password fitted, since the lock may be changed meanwhile. */
export async function tryLock(
  request: Request<{ password?: string }> & InChannel,
): Promise<{ fitted: string | null }> {
  const { actor, channel, params } = request
  const [hash, password] = [channel.password_hash, params.password]
  if (!hash || !password || !isShutOut(request)) return { fitted: null }
  await asGuess(request, `channel ${channel.id} ${actor.id}`, async () => {
    if (await passwordMatches(hash, password)) return
    throw new ParlorError('bad_credentials', 'That is not this channel’s password.', {
      field: 'password',
    })
  })
  return { fitted: hash }
}

export function requireUnlocked(found: InChannel, fitted: string | null): void {
  if (!isShutOut(found) || fitted === found.channel.password_hash) return
  throw new ParlorError('password_required', 'This channel is locked. Give its password to join.', {
    field: 'password',
  })
}
