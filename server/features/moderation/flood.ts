import { hasCode } from '../../../protocol/errors'
import { allows, sanctionOf, type Standing } from '../../dispatch/actor'
import type { Work } from '../../dispatch/handler'
import { sanctioned } from '../../dispatch/refusals'
import { digest } from '../../secrets'
import type { Services } from '../../services'
import { prepared } from '../../store/prepared'
import type { ChannelRow, Db } from '../../store/tables'
import { requireUser } from '../users/users'
import { imposeSilence } from './sanctions'

const TOO_MANY = 'Too many messages in a short time.'
const TOO_ALIKE = 'The same message again and again.'

const floodPolicy = prepared((db) => db.selectFrom('server').select('flood_protection'))

async function isWatched(db: Db, actor: Standing, channel: ChannelRow): Promise<boolean> {
  const policy = (await floodPolicy(db, {}))[0]!
  if (policy.flood_protection === 'off') return false
  if (policy.flood_protection === 'guests' && actor.role !== 'guest') return false
  return !allows(actor, 'manage_messages') && !allows(actor, 'manage_messages', channel)
}

async function exhausts({ allowances }: Services, key: string, weight: number): Promise<boolean> {
  try {
    await allowances.spend('flood_messages', key)
  } catch (error) {
    if (hasCode(error, 'rate_limited')) return true
    throw error
  }
  await allowances.charge('flood_messages', key, weight - 1)
  return false
}

/** Counts the message, and says what kind of flood it completes, if any. */
async function floodIn(services: Services, userId: string, text: string): Promise<string | null> {
  if (await exhausts(services, userId, 1)) return TOO_MANY
  const words = text.toLowerCase().replace(/\s+/g, '')
  if (words === '') return null
  // Each text has an allowance of its own, which `flood_repeats` copies of it use up.
  const { flood_messages, flood_repeats } = services.limits
  const key = `${userId} ${digest(words)}`
  return (await exhausts(services, key, flood_messages / flood_repeats)) ? TOO_ALIKE : null
}

export async function guardFlood(
  { db, now, services }: Work,
  actor: Standing,
  channel: ChannelRow,
  text: string,
): Promise<void> {
  const { allowances, limits, log, store } = services
  if (!allowances.enforced || !(await isWatched(db, actor, channel))) return
  const reason = await floodIn(services, actor.id, text)
  if (reason === null) return

  const until = now + limits.flood_silence_ms
  // A write of its own, since the refusal undoes this one.
  store
    .write(async (unit) => {
      const user = await requireUser(unit.db, actor.id)
      // The rest of the flood was already on its way, and each of them comes here.
      if (sanctionOf(user, unit.now)) return
      await imposeSilence({ ...unit, services }, null, user, reason, until)
    })
    .catch((error: unknown) => log.warn({ err: error }, 'Could not silence a flood'))
  throw sanctioned({ kind: 'silenced', reason, until })
}
