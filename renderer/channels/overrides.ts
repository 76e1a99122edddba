import type { Channel } from '../../protocol/channels'
import type { Role } from '../../protocol/roles'
import { may, type Permission, type Person } from '../../protocol/text/permissions'

export type Verdict = 'deny' | 'inherit' | 'allow'
export type Override = NonNullable<Channel['overrides']>[string]

export const NO_OVERRIDE: Override = { allow: [], deny: [] }

export function verdictOf({ allow, deny }: Override, permission: string): Verdict {
  if (deny.includes(permission)) return 'deny'
  return allow.includes(permission) ? 'allow' : 'inherit'
}

export function withVerdict(override: Override, permission: string, verdict: Verdict): Override {
  const list = (side: keyof Override): string[] => [
    ...override[side].filter((one) => one !== permission),
    ...(verdict === side ? [permission] : []),
  ]
  return { allow: list('allow'), deny: list('deny') }
}

/** What someone who holds just this role could do here, were the role's override silent on it. */
export function inherited(
  roles: Role[],
  role: Role,
  channel: Channel,
  permission: Permission,
): boolean {
  const holder: Person = {
    id: '',
    role: ['guest', 'gateway'].includes(role.id) ? 'guest' : 'member',
    role_ids: [role.id],
  }
  const silent = withVerdict(channel.overrides?.[role.id] ?? NO_OVERRIDE, permission, 'inherit')
  const overrides = { ...channel.overrides, [role.id]: silent }
  return may(roles, holder, permission, { ...channel, overrides })
}
