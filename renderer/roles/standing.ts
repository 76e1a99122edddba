import type { AccountState } from '../../client/state'
import type { Role } from '../../protocol/roles'
import { may, rankOf, rolesOf, type Permission } from '../../protocol/text/permissions'
import type { User } from '../../protocol/users'

/** Nobody is given these: they follow from how one came to the server. */
const UNGIVEN = ['owner', 'member', 'guest', 'gateway']

/** An older server drops the fields that it does not know, and would leave a locked channel open. */
export function knowsRoles({ server }: AccountState): boolean {
  return server.flood_protection !== undefined
}

export function ownRank({ roles, me }: AccountState): number {
  return rankOf(roles, me)
}

/** Highest rank first. */
export function heldBy({ roles }: AccountState, user: User): Role[] {
  return rolesOf(roles, user).reverse()
}

/** A person's own choice, or else that of their highest role that has a colour. */
export function colorOf(account: AccountState, user: User): string | null {
  if (user.deleted) return null
  return user.color ?? heldBy(account, user).find(({ color }) => color)?.color ?? null
}

export function isGivable({ id }: Role): boolean {
  return !UNGIVEN.includes(id)
}

/** As `user.set_roles` takes them. */
export function givenTo({ role, role_ids = [] }: User): string[] {
  return [...new Set(role === 'admin' ? [role, ...role_ids] : role_ids)]
}

export function mayGiveRoles(account: AccountState, user: User): boolean {
  const { roles, me } = account
  const below = rankOf(roles, user) < ownRank(account)
  return knowsRoles(account) && !user.deleted && below && may(roles, me, 'manage_roles')
}

export type Obstacle = 'too_high' | 'holds_more' | 'not_for_guests'

/** What keeps this user from giving the role to someone, or from taking it if they hold it. */
export function obstacleTo(account: AccountState, role: Role, user: User): Obstacle | null {
  if (role.rank >= ownRank(account)) return 'too_high'
  if (givenTo(user).includes(role.id)) return null
  if (role.id === 'admin' && user.role === 'guest') return 'not_for_guests'
  const own = (one: string): boolean => may(account.roles, account.me, one as Permission)
  return role.permissions.every(own) ? null : 'holds_more'
}

/** For a new role: halfway from Member to the next role up, or else the nearest free rank below `limit`. */
export function freeRank(roles: Role[], limit: number): number | undefined {
  const taken = roles.map(({ rank }) => rank)
  const floor = roles.find(({ id }) => id === 'member')?.rank ?? 0
  const ceiling = Math.min(limit, ...taken.filter((rank) => rank > floor))
  const wanted = Math.ceil((floor + ceiling) / 2)
  const cost = (rank: number): number => Math.abs(rank - wanted) + (rank < floor ? limit : 0)
  return Array.from({ length: Math.max(0, limit - 1) }, (_, index) => index + 1)
    .filter((rank) => !taken.includes(rank))
    .sort((a, b) => cost(a) - cost(b))[0]
}
