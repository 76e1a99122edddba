import { ArrowDown, ArrowUp } from 'lucide-vue-next'
import type { Component } from 'vue'
import type { AccountView } from '../../client/bridge'
import type { Category } from '../../protocol/categories'
import type { Channel } from '../../protocol/channels'
import { request } from '../bridge/commands'
import { allowed } from '../people/roles'
import { knowsRoles } from '../roles/standing'
import type { MenuItem } from '../ui/menu'
import { attempt } from '../ui/toasts'
import { categoryStepOf, stepOf, type Shelf } from './arrangement'
import { listedShelves } from './conversations'
import { t } from './words'

export interface Move {
  way: 'up' | 'down'
  icon: Component
  /** Absent where it can go no further. */
  make?: () => Promise<unknown>
}

const WAYS = [
  { way: 'up', icon: ArrowUp, by: -1 },
  { way: 'down', icon: ArrowDown, by: 1 },
] as const

export function mayArrange(account: AccountView): boolean {
  return knowsRoles(account) && allowed(account, 'manage_channels')
}

export function channelMoves(account: AccountView, shelves: Shelf[], channel: Channel): Move[] {
  return WAYS.map(({ way, icon, by }) => {
    const spot = stepOf(shelves, channel, by)
    if (!spot) return { way, icon }
    const params = { channel_id: channel.id, ...spot }
    return { way, icon, make: () => request(account.id, 'channel.move', params) }
  })
}

/** For the sidebar's menus, which step past the channels that the sidebar shows. */
export function channelMoveItems(account: AccountView, channel: Channel): MenuItem[] {
  return moveItems(account, channelMoves(account, listedShelves(account), channel))
}

export function categoryMoves(account: AccountView, { id }: Category): Move[] {
  return WAYS.map(({ way, icon, by }) => {
    const spot = categoryStepOf(account.categories, id, by)
    if (!spot) return { way, icon }
    const params = { category_id: id, ...spot }
    return { way, icon, make: () => request(account.id, 'category.move', params) }
  })
}

export function moveItems(account: AccountView, moves: Move[]): MenuItem[] {
  if (!mayArrange(account)) return []
  return moves
    .flatMap(({ way, icon, make }) =>
      make ? { label: t(`move_${way}`), icon, choose: () => attempt(make()) } : [],
    )
    .map((item, index) => (index ? item : { ...item, section: '' }))
}
