import type { AccountView } from '../../client/bridge'
import type { Channel } from '../../protocol/channels'
import { COMMAND_NAMES, type CommandName } from '../../protocol/text/commands'
import { mayClear } from '../channels/clearing'
import { allowed } from '../people/roles'
import { knowsRoles } from '../roles/standing'

/** The commands that could do something for this user here. */
export function offeredCommands(account: AccountView, channel: Channel): CommandName[] {
  const writing = allowed(account, 'send', channel)
  const moderated = knowsRoles(account)
  const offered: Record<CommandName, boolean> = {
    me: writing,
    msg: allowed(account, 'direct'),
    nick: channel.kind === 'group' ? writing : allowed(account, 'edit_profile'),
    afk: true,
    who: true,
    join: true,
    poll: allowed(account, 'manage_polls', channel),
    stars: writing,
    block: moderated,
    unblock: Boolean(account.me.blocked_ids?.length),
    silence: moderated && allowed(account, 'silence'),
    kick: moderated && allowed(account, 'kick'),
    ban: moderated && allowed(account, 'ban'),
    unban: moderated && (allowed(account, 'ban') || allowed(account, 'silence')),
    clear: mayClear(account, channel),
    help: true,
  }
  return COMMAND_NAMES.filter((name) => offered[name])
}
