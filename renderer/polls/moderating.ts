import { Archive, FilePen, Lock, Pencil, Pin, PinOff, Play, Trash2 } from 'lucide-vue-next'
import type { AccountView } from '../../client/bridge'
import type { Channel } from '../../protocol/channels'
import type { Poll } from '../../protocol/polls'
import { failureOf, request } from '../bridge/commands'
import { askFirst } from '../ui/confirm'
import type { MenuItem } from '../ui/menu'
import { attempt } from '../ui/toasts'
import { editPoll } from './editing'
import { t } from './words'

type State = Poll['state']

const ICONS = { draft: FilePen, open: Play, closed: Lock, archived: Archive }
const MOVES: Record<State, [to: State, words: Parameters<typeof t>[0]][]> = {
  draft: [
    ['open', 'to_open'],
    ['archived', 'to_archived'],
  ],
  open: [
    ['closed', 'to_closed'],
    ['draft', 'to_draft'],
    ['archived', 'to_archived'],
  ],
  closed: [
    ['open', 'to_reopen'],
    ['draft', 'to_draft'],
    ['archived', 'to_archived'],
  ],
  archived: [
    ['open', 'to_reopen'],
    ['closed', 'to_restored'],
    ['draft', 'to_draft'],
  ],
}

export function isPublic({ state }: Poll): boolean {
  return state === 'open' || state === 'closed'
}

export function movePoll(account: AccountView, poll: Poll, state: State): void {
  attempt(request(account.id, 'poll.update', { poll_id: poll.id, state }))
}

export function switchPolls(accountId: string, channel: Channel, on: boolean): Promise<unknown> {
  return request(accountId, 'channel.update', { channel_id: channel.id, polls_enabled: on })
}

async function deletePolls(account: AccountView, polls: Poll[]): Promise<void> {
  for (const { id } of polls) {
    await request(account.id, 'poll.delete', { poll_id: id }).catch((error: unknown) => {
      // Another moderator, or an earlier try, got there first.
      if (failureOf(error).code !== 'not_found') throw error
    })
  }
}

export function askToDeleteAll(account: AccountView, polls: Poll[]): void {
  askFirst({
    title: t('delete_all_title'),
    text: t('delete_all_text', { count: polls.length }),
    verb: t('delete_all'),
    work: () => deletePolls(account, polls),
  })
}

export function moderatorMenu(account: AccountView, channel: Channel, poll: Poll): MenuItem[] {
  const moves = MOVES[poll.state]
    .filter(([to]) => to !== 'open' || channel.polls_enabled)
    .map(([to, words]) => ({
      label: t(words),
      icon: ICONS[to],
      choose: () => movePoll(account, poll, to),
    }))
  const pin = {
    label: t(poll.pinned ? 'unpin' : 'pin'),
    icon: poll.pinned ? PinOff : Pin,
    choose: () =>
      attempt(
        poll.pinned
          ? request(account.id, 'poll.unpin', { channel_id: channel.id })
          : request(account.id, 'poll.pin', { poll_id: poll.id }),
      ),
  }
  const askToDelete = (): void =>
    askFirst({
      title: t('delete_title'),
      text: t('delete_text', { question: poll.question }),
      verb: t('delete'),
      work: () => deletePolls(account, [poll]),
    })
  return [
    { label: t('edit'), icon: Pencil, choose: () => editPoll(account, poll) },
    ...(isPublic(poll) ? [pin] : []),
    ...moves,
    { label: t('delete'), icon: Trash2, choose: askToDelete },
  ]
}
