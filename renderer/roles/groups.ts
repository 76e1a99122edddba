import type { AccountState } from '../../client/state'
import type { Permission } from '../../protocol/text/permissions'
import { permissionWords as t } from './words'

const GROUPS = {
  writing: ['view', 'send', 'react', 'attach', 'mention_everyone', 'pin', 'vote', 'ask'],
  talking: ['join_voice', 'speak', 'call'],
  belonging: ['edit_profile', 'direct', 'create_channels', 'add_people', 'invite'],
  programs: [
    'make_tokens',
    'use_database',
    'use_terminal',
    'subscribe',
    'publish',
    'address',
    'broadcast',
  ],
  keeping: ['manage_messages', 'manage_polls', 'manage_people', 'manage_channels'],
  moderating: ['silence', 'kick', 'ban', 'handle_reports', 'view_audit'],
  running: [
    'announce',
    'clear_channels',
    'delete_accounts',
    'manage_storage',
    'manage_bots',
    'view_traffic',
    'manage_roles',
    'manage_server',
  ],
} satisfies Record<string, Permission[]>

export interface PermissionGroup {
  title: string
  about: string
  permissions: { permission: Permission; label: string; hint: string }[]
}

/** An older server refuses a permission that it does not know. Its owner's role holds all that it does. */
export function knownTo<One extends Permission>(
  { roles }: AccountState,
  wanted: readonly One[],
): One[] {
  const all = roles.find(({ id }) => id === 'owner')?.permissions
  return wanted.filter((permission) => all?.includes(permission) ?? true)
}

/** These permissions, in words, under their headings. */
export function explain(wanted: readonly Permission[]): PermissionGroup[] {
  return (Object.keys(GROUPS) as (keyof typeof GROUPS)[])
    .map((name) => ({
      title: t(name),
      about: t(`${name}_about`),
      permissions: GROUPS[name]
        .filter((permission) => wanted.includes(permission))
        .map((permission) => ({ permission, label: t(permission), hint: t(`${permission}_hint`) })),
    }))
    .filter(({ permissions }) => permissions.length)
}
