import { shallowRef } from 'vue'
import type { AccountView } from '../../client/bridge'
import type { Channel } from '../../protocol/channels'
import type { Poll } from '../../protocol/polls'
import { allowed } from '../people/roles'
import { toast } from '../ui/toasts'
import { t } from './words'

export interface Editing extends Pick<Poll, 'channel_id' | 'question' | 'kind'> {
  account_id: string
  /** Absent for a new poll. */
  id?: string
  options: { id?: string; text: string }[]
}

export const editing = shallowRef<Editing | null>(null)

/** Opens the editor, or says why this person cannot make a poll here. */
export function composePoll(
  account: AccountView,
  channel: Channel,
  question = '',
  options: string[] = [],
): void {
  if (channel.kind === 'dm') return toast(t('not_direct'), 'danger')
  if (!allowed(account, 'manage_polls', channel)) return toast(t('not_moderator'), 'danger')
  editing.value = {
    account_id: account.id,
    channel_id: channel.id,
    question,
    kind: 'single',
    options: [...options, '', ''].slice(0, Math.max(2, options.length)).map((text) => ({ text })),
  }
}

export function editPoll(account: AccountView, poll: Poll): void {
  editing.value = { ...poll, account_id: account.id }
}
