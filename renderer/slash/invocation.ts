import type { AccountView } from '../../client/bridge'
import type { Channel } from '../../protocol/channels'
import type { CommandName } from '../../protocol/text/commands'
import type { User } from '../../protocol/users'
import { everyone } from '../people/directory'
import { findRecipient } from './recipient'
import { t } from './words'

export interface NoteRow {
  label: string
  detail: string
}

export interface Note {
  text: string
  rows?: NoteRow[]
  failed?: true
  /** The bot whose private answer `text` is, in Markdown. */
  botId?: string
  /** The bot that has been told a command. The note goes once that bot writes here. */
  awaitedId?: string
}

export interface Invocation {
  account: AccountView
  channel: Channel
  threadId?: string
  argument: string
  /** An `@` follows the command's name with no space, as when it says which bot is meant. */
  addressed: boolean
  /** Sends an action from the composer, with its reply and its files. */
  act: (text: string) => void
}

/** The person whom a command's argument begins with, and the rest of it. */
export function readPerson(
  command: CommandName,
  { account, argument }: Invocation,
): { user: User; text: string } {
  const [name] = argument.replace(/^@\s*/, '').split(/\s/, 1)
  if (!name) throw new Error(command === 'msg' ? t('msg_empty') : t('person_empty', { command }))
  const found = findRecipient(argument, everyone(account))
  const user = found && account.users[found.id]
  if (!user) throw new Error(t('person_unknown', { name, command, at: '@' }))
  return { user, text: found.text }
}
