import { hasCode } from '../../../protocol/errors'
import { channelCommands } from './channel-commands'
import { chatCommands } from './chat-commands'
import { Complaint, type Call } from './command'
import { moderationCommands } from './moderation-commands'
import { escapeName } from './wire'

const COMMANDS = [...chatCommands, ...channelCommands, ...moderationCommands]

/** Throws what the protocol has no word for. */
export async function obey(call: Call): Promise<void> {
  const { screen } = call
  const name = escapeName(call.name)
  const command = COMMANDS.find(({ names }) => names.includes(call.name))
  if (!command) return screen.complain('nocmd', name)
  try {
    await command.run(call)
  } catch (error) {
    const own = error instanceof Complaint
    const lacking = command.takes !== undefined && !screen.mirror.may(command.takes)
    if (hasCode(error, 'forbidden') || (own && lacking)) screen.complain('cmdna', `/${name}`)
    else if (own) screen.complain(error.id, ...error.args.map(escapeName))
    else if (hasCode(error, 'invalid_request')) screen.complain('cmderr', name)
    else throw error
  }
}
