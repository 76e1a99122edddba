import { countUnread, findCall, nameOf, type CallSummary } from '../../client/alerts/summary'
import type { AccountView } from '../../client/bridge'
import type { HostingView } from '../../client/bridge-hosting'
import { whoIsCutOff } from '../../protocol/text/cut-off'
import { t, wording } from './words'

export interface Hearing {
  muted: boolean
  deafened: boolean
}

/** All that the tray, the badge and the ringing notification show, derived in one place. */
export interface Summary {
  icon: 'idle' | 'unread' | 'call' | 'offline'
  unread: number
  headline: string
  hosting: string | null
  call: CallSummary | null
}

export function summarise(
  accounts: AccountView[],
  hosting: HostingView['status']['state'],
): Summary {
  const unread = countUnread(accounts)
  const call = findCall(accounts, wording)
  const offline = accounts.length > 0 && accounts.every(({ status }) => status.state !== 'online')
  const news = t('unread', { count: unread })
  return {
    icon: call ? 'call' : unread > 0 ? 'unread' : offline ? 'offline' : 'idle',
    unread,
    headline: unread > 0 ? news : offline ? t('offline') : t('nothing_unread'),
    hosting: hosting === 'off' ? null : t(`hosting_${hosting}`),
    call,
  }
}

/** Who would be cut off if the hosted server stopped now. */
export function guestsOnline(accounts: AccountView[]): string[] {
  return whoIsCutOff(accounts, (account, id) => nameOf(account, id, wording)) ?? []
}
