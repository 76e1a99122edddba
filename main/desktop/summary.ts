import type { AccountView } from '../../client/bridge'
import type { HostingView } from '../../client/bridge-hosting'
import { isActive, type ActiveCall } from '../../client/call-state'
import { t } from './words'

/** All that the tray, the badge and the ringing notification show, derived in one place. */
export interface Summary {
  icon: 'idle' | 'unread' | 'call' | 'offline'
  unread: number
  headline: string
  hosting: string | null
  call: { account_id: string; state: ActiveCall['state']; peer: string; quiet: boolean } | null
}

export function nameOf(account: AccountView, userId: string): string {
  const user = account.users[userId]
  return user?.display_name ?? user?.username ?? t('someone')
}

function findCall(accounts: AccountView[]): Summary['call'] {
  for (const account of accounts) {
    const { call, id } = account
    if (!isActive(call)) continue
    return {
      account_id: id,
      state: call.state,
      peer: nameOf(account, call.peer_id),
      quiet: account.me.availability === 'dnd',
    }
  }
  return null
}

export function summarise(
  accounts: AccountView[],
  hosting: HostingView['status']['state'],
): Summary {
  const unread = accounts
    .flatMap((account) => Object.values(account.badges))
    .reduce((sum, badge) => sum + badge.unread, 0)
  const call = findCall(accounts)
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
  const account = accounts.find(({ hosted, status }) => hosted && status.state === 'online')
  if (!account) return []
  const others = Object.keys(account.presence).filter((id) => id !== account.me.id)
  return others.map((id) => nameOf(account, id))
}
