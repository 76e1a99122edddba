/** The app's own slash commands. No bot can take one of these names. */
export const COMMAND_NAMES = [
  'me',
  'msg',
  'nick',
  'afk',
  'who',
  'join',
  'poll',
  'stars',
  'block',
  'unblock',
  'silence',
  'kick',
  'ban',
  'unban',
  'clear',
  'help',
] as const

export type CommandName = (typeof COMMAND_NAMES)[number]

export function isCommandName(name: string): name is CommandName {
  return (COMMAND_NAMES as readonly string[]).includes(name)
}
