import type { BotCommand } from '../../protocol/bots'
import { isCommandName, type CommandName } from '../../protocol/text/commands'

/** These go on with a name, and the sign opens its list. */
export const LEADS_TO: Partial<Record<CommandName, string>> = {
  msg: '@',
  join: '#',
  block: '@',
  unblock: '@',
  silence: '@',
  kick: '@',
  ban: '@',
  unban: '@',
}

export type Line =
  | { kind: 'text'; text: string }
  /** `name` is in lower case, and perhaps not that of any command. */
  | { kind: 'command'; name: string; argument: string }

export function usageOf({ name, usage }: BotCommand): string {
  return `/${name} ${usage}`.trim()
}

/** A command is a slash and one whole word, so a path such as `/usr/bin` is none. */
export function readLine(typed: string): Line {
  if (/^\s*\/\//.test(typed)) return { kind: 'text', text: typed.replace('/', '') }
  const [head, gap, word = ''] = /^\s*\/( *)([a-z][\w-]*)(?=[\s@#]|$)/i.exec(typed) ?? []
  const name = word.toLowerCase()
  if (head === undefined || (gap && !isCommandName(name))) return { kind: 'text', text: typed }
  return { kind: 'command', name, argument: typed.slice(head.length).trim() }
}
