import type { ParsedParams } from '../../../protocol/contract'
import { allows, requirePermission } from '../../dispatch/actor'
import { requireSeen, type InChannel, type Rule } from '../../dispatch/permissions'

const POLL_SWITCHES = ['channel_id', 'polls_enabled', 'questions']

/** Whoever manages the channel and, for its polls and questions alone, a member who manages those. */
export const updaters: Rule<ParsedParams<'channel.update'>, InChannel> = {
  public: false,
  async grant(db, actor, params) {
    const found = await requireSeen(db, actor, params.channel_id)
    const { channel, readSeq } = found
    const switching = Object.keys(params).every((field) => POLL_SWITCHES.includes(field))
    if (switching && readSeq !== null && allows(actor, 'manage_polls', channel)) return found
    requirePermission(actor, 'manage_channels', channel)
    return found
  },
}
