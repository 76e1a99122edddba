import type { AccountView } from '../../client/bridge'
import type { HostingView } from '../../client/bridge-hosting'
import { isActive, type ActiveCall } from '../../client/call-state'
import { isSeated } from '../../client/rooms'
import { t } from './words'

export interface CallSummary {
  account_id: string
  state: ActiveCall['state']
  /** For a voice channel or a group's call. `peer` is then its name. */
  channel_id?: string
  peer: string
  quiet: boolean
}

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

export function nameOf(account: AccountView, userId: string): string {
  const user = account.users[userId]
  return user?.display_name ?? user?.username ?? t('someone')
}

function callsOf(account: AccountView): CallSummary[] {
  const { call, seat, me } = account
  const common = { account_id: account.id, quiet: me.availability === 'dnd' }
  const inRoom = (channel_id: string, state: CallSummary['state']): CallSummary => {
    return { ...common, state, channel_id, peer: account.channels[channel_id]?.name ?? '' }
  }
  if (isActive(call)) return [{ ...common, state: call.state, peer: nameOf(account, call.peer_id) }]
  if (isSeated(seat)) return [inRoom(seat.channel_id, 'connected')]
  if (account.status.state !== 'online') return []
  return Object.values(account.rooms)
    .filter(({ ringing_ids }) => ringing_ids.includes(me.id))
    .map(({ channel_id }) => inRoom(channel_id, 'incoming'))
}

/** A group that rings gives way to anything else. */
function findCall(accounts: AccountView[]): Summary['call'] {
  const calls = accounts.flatMap(callsOf)
  return calls.find((call) => call.state !== 'incoming' || !call.channel_id) ?? calls[0] ?? null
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
