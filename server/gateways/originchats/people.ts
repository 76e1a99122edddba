import type { Role } from '../../../protocol/roles'
import type { User } from '../../../protocol/users'
import { uuidOf } from '../ids'
import type { Mirror } from '../mirror'

/** Clients look for `owner` and `user` by name. */
const BUILT_IN = new Map([
  ['owner', 'owner'],
  ['admin', 'admin'],
  ['member', 'user'],
  ['guest', 'guest'],
])

export function roleName({ id, name }: Role): string {
  const taken = [...BUILT_IN.values()].includes(name.toLowerCase())
  return BUILT_IN.get(id) ?? (taken ? `${name}-${id.slice(-4)}` : name)
}

export function describeUser(mirror: Mirror, user: User): object {
  const roles = mirror.rolesOf(user).reverse()
  const status = mirror.statusOf(user.id)
  return {
    id: uuidOf(user.id),
    username: user.username,
    nickname: user.display_name ?? undefined,
    roles: roles.map(roleName),
    color: user.color ?? roles.find(({ color }) => color)?.color ?? null,
    status: { status: status === 'away' ? 'idle' : status, text: user.status_text },
    // Or clients would ask an outside service for a picture by this name.
    cracked: true,
  }
}

export function describeEveryone(mirror: Mirror): object[] {
  const living = [...mirror.users.values()].filter(({ deleted }) => !deleted)
  return living.map((user) => describeUser(mirror, user))
}
