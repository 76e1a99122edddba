import type { Channel } from '../../../protocol/channels'
import { ParlorError } from '../../../protocol/errors'
import type { Role } from '../../../protocol/roles'
import {
  CHANNEL_PERMISSIONS,
  may,
  type ChannelPermission,
  type Person,
} from '../../../protocol/text/permissions'
import type { Mirror } from '../mirror'
import type { Session } from '../session'
import { roleName } from './people'

/** By what the protocol calls a deed, the names of the roles that may do it. */
export type Grants = Record<string, string[]>

const DEEDS: [deed: string, permission: ChannelPermission][] = [
  ['view', 'view'],
  ['send', 'send'],
  ['react', 'react'],
  ['pin', 'pin'],
  ['delete', 'manage_messages'],
]

function holderOf({ id }: Role): Person {
  const role = id === 'owner' || id === 'admin' || id === 'guest' ? id : 'member'
  return { id: '', role, role_ids: [id] }
}

export function grantsIn({ roles }: Mirror, channel: Channel): Grants {
  const who = (permission: ChannelPermission): string[] =>
    roles.filter((role) => may(roles, holderOf(role), permission, channel)).map(roleName)
  const grants = Object.fromEntries(DEEDS.map(([deed, permission]) => [deed, who(permission)]))
  return { ...grants, edit_own: grants.send ?? [], delete_own: grants.view ?? [] }
}

export function checkRoleNames({ roles }: Mirror, grants: Grants): void {
  const names = roles.map(roleName)
  if (Object.values(grants).every((some) => some.every((name) => names.includes(name)))) return
  throw new ParlorError('not_found', 'The permissions name a role that does not exist.')
}

/** Undefined leaves it to the role's own permissions and to lower roles. */
function wordFor(role: Role, permission: string, names: string[]): 'allow' | 'deny' | undefined {
  const [held, everyone] = [role.permissions.includes(permission), names.includes('user')]
  if (role.id === 'member' && everyone) return held ? undefined : 'allow'
  if (everyone) return undefined
  if (names.includes(roleName(role))) return 'allow'
  return held && (role.id === 'member' || role.id === 'guest') ? 'deny' : undefined
}

/** As overrides, highest role first, so that nobody is shut out before they are let in. */
export async function grant(session: Session, channel: Channel, grants: Grants): Promise<void> {
  const asked = DEEDS.filter(([deed]) => grants[deed])
  const { mirror } = session
  for (const role of mirror.roles) {
    const before = channel.overrides?.[role.id] ?? { allow: [], deny: [] }
    // A role that can lift restrictions is not held back by them.
    if (role.id === 'owner' || role.permissions.includes('manage_channels')) continue
    const listOf = (word: 'allow' | 'deny'): ChannelPermission[] =>
      CHANNEL_PERMISSIONS.filter((permission) => {
        const [deed] = asked.find((one) => one[1] === permission) ?? []
        if (deed === undefined) return before[word].includes(permission)
        return wordFor(role, permission, grants[deed] ?? []) === word
      })
    const [allow, deny] = [listOf('allow'), listOf('deny')]
    if (allow.join() === before.allow.join() && deny.join() === before.deny.join()) continue
    const override = { channel_id: channel.id, role_id: role.id, allow, deny }
    await session.request('channel.override', override)
  }
}
