import { ParlorError } from '../../../protocol/errors'
import { allows, requirePermission } from '../../dispatch/actor'
import { findAttended, type InChannel, type Rule } from '../../dispatch/permissions'
import type { Unit } from '../../store/store'
import type { PollRow } from '../../store/tables'
import { auditIn } from '../channels/audit'
import type { Deed } from '../oversight/audit'
import { isShown } from './views'

export interface AtPoll extends InChannel {
  poll: PollRow
}

export function requireModerator({ actor, channel }: InChannel): void {
  if (channel.kind === 'dm')
    throw new ParlorError('forbidden', 'A direct conversation has no polls.')
  requirePermission(actor, 'manage_polls', channel)
}

/** What happens in a group is its members' own affair. */
export async function auditModerator(
  work: Unit & InChannel,
  action: string,
  details?: Deed['details'],
): Promise<void> {
  if (work.channel.kind !== 'group') await auditIn(work, { action, details })
}

function pollRule(check: (found: InChannel) => void): Rule<{ poll_id: string }, AtPoll> {
  return {
    public: false,
    async grant(db, actor, { poll_id }) {
      const poll = await db
        .selectFrom('polls')
        .selectAll()
        .where('id', '=', poll_id)
        .executeTakeFirst()
      const found = poll && (await findAttended(db, actor, poll.channel_id))
      if (
        !poll ||
        !found ||
        !(isShown(poll.state) || allows(actor, 'manage_polls', found.channel))
      ) {
        throw new ParlorError('not_found', 'That poll does not exist, or is hidden.', {
          field: 'poll_id',
        })
      }
      check(found)
      return { ...found, poll }
    },
  }
}

export const pollViewers = pollRule(() => undefined)
export const pollModerators = pollRule(requireModerator)
