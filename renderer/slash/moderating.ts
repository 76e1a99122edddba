import type { CommandName } from '../../protocol/text/commands'
import type { User } from '../../protocol/users'
import { request } from '../bridge/commands'
import { askToClear } from '../channels/clearing'
import { formatMoment } from '../ui/wording'
import { readPerson, type Invocation, type Note } from './invocation'
import { readSentence } from './sentence'
import { t } from './words'

/** The answer names the username, which unlike a display name is one person's. */
function readOther(
  command: CommandName,
  invocation: Invocation,
): { user_id: User['id']; name: string; text: string } {
  const { user, text } = readPerson(command, invocation)
  if (user.id === invocation.account.me.id) throw new Error(t('not_oneself'))
  return { user_id: user.id, name: user.username, text }
}

async function sanction(command: 'silence' | 'ban', invocation: Invocation): Promise<Note> {
  const { id } = invocation.account
  const { user_id, name, text } = readOther(command, invocation)
  const sentence = readSentence(text)
  if (!sentence) throw new Error(t('time_unknown'))
  await request(id, `user.${command}`, { user_id, ...sentence })
  // Silencing someone who is banned changes nothing, so the answer tells what holds now.
  const held = (await request(id, 'member.get', { user_id })).member.sanction
  if (!held) return { text: t('unban_done', { name }) }
  if (held.until === null) return { text: t(`${held.kind}_for_good`, { name }) }
  return { text: t(`${held.kind}_until`, { name, time: formatMoment(held.until) }) }
}

async function kick(invocation: Invocation): Promise<Note> {
  const { user_id, name, text } = readOther('kick', invocation)
  await request(invocation.account.id, 'user.kick', { user_id, reason: text })
  return { text: t('kick_done', { name }) }
}

async function plainly(
  command: 'unban' | 'block' | 'unblock',
  invocation: Invocation,
): Promise<Note> {
  const { user_id, name } = readOther(command, invocation)
  const method = command === 'unban' ? 'user.reactivate' : (`user.${command}` as const)
  await request(invocation.account.id, method, { user_id })
  return { text: t(`${command}_done`, { name }) }
}

function clear({ account, channel }: Invocation): null {
  askToClear(account, channel)
  return null
}

export const MODERATING = {
  block: plainly.bind(null, 'block'),
  unblock: plainly.bind(null, 'unblock'),
  silence: sanction.bind(null, 'silence'),
  kick,
  ban: sanction.bind(null, 'ban'),
  unban: plainly.bind(null, 'unban'),
  clear,
}
