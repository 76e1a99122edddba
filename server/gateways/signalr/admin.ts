import { z } from 'zod'
import { ParlorError } from '../../../protocol/errors'
import { validate } from '../../../protocol/validate'
import type { Session } from '../session'
import { lowerKeys, type Posted } from './envelope'
import { requirePlayer } from './names'

const order = z.object({
  command: z.string().toLowerCase(),
  player: z.string().default(''),
  reason: z.string().default(''),
  text: z.string().default(''),
  duration_ms: z.int().optional(),
})

function orderIn({ payloadtype, payload, data }: Posted): z.output<typeof order> {
  if (payloadtype !== 'text') return validate(order, lowerKeys(data))
  const [command, player, ...reason] = payload.trim().split(' ')
  const text = [player, ...reason].join(' ')
  return validate(order, { command, player, reason: reason.join(' '), text })
}

/** An admin command for the server itself. */
export async function obey(session: Session, posted: Posted, password: string): Promise<void> {
  const { command, player, reason, text, duration_ms } = orderIn(posted)
  await session.request('address.confirm', { password })
  const about = async (): Promise<{ user_id: string }> => ({
    user_id: await requirePlayer(session, player),
  })
  if (command === 'ban' || command === 'silence')
    await session.request(`user.${command}`, { ...(await about()), reason, duration_ms })
  else if (command === 'kick') await session.request('user.kick', { ...(await about()), reason })
  else if (command === 'unban') await session.request('user.reactivate', await about())
  else if (command === 'announce') await session.request('announcement.create', { text })
  else {
    const message = 'The server takes the commands ban, unban, silence, kick and announce.'
    throw new ParlorError('invalid_request', message)
  }
}
