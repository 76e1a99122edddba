import { ParlorError } from '../../../protocol/errors'
import { allows } from '../../dispatch/actor'
import { findJoined, type InChannel, type Rule } from '../../dispatch/permissions'
import type { PollRow } from '../../store/tables'
import { isShown } from './views'

export interface AtPoll extends InChannel {
  poll: PollRow
}

export function requireModerator({ actor, channel }: InChannel): void {
  if (channel.kind === 'dm')
    throw new ParlorError('forbidden', 'A direct conversation has no polls.')
  if (allows(actor, 'manage_polls', channel)) return
  throw new ParlorError(
    'forbidden',
    'Only the channel’s creator, an admin or the owner can manage its polls.',
  )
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
      const found = poll && (await findJoined(db, actor, poll.channel_id))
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
