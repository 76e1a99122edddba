import type { Role } from '../roles'
import { GATEWAY_ROLE, PERMISSIONS, type Permission } from './permissions'

/** These follow from the kind of account. They cannot be deleted, and keep their rank. */
export const BUILT_IN_ROLES = ['owner', 'admin', 'member', 'guest', GATEWAY_ROLE]

const GUEST: Permission[] = [
  'view',
  'send',
  'react',
  'vote',
  'ask',
  'join_voice',
  'speak',
  'edit_profile',
]

const MEMBER: Permission[] = [
  ...GUEST,
  'attach',
  'mention_everyone',
  'pin',
  'add_people',
  'create_channels',
  'direct',
  'call',
  'make_tokens',
  'subscribe',
  'publish',
  'address',
  'use_database',
]

const MODERATOR: Permission[] = [
  'manage_messages',
  'manage_polls',
  'manage_people',
  'silence',
  'kick',
  'ban',
  'handle_reports',
  'view_audit',
]

const ADMIN = PERMISSIONS.filter((permission) => permission !== 'manage_server')

function role(id: string, name: string, rank: number, permissions: readonly Permission[]): Role {
  return { id, name, rank, color: null, badge: null, permissions: [...permissions] }
}

/** What a server starts with, and how one behaves that is too old to name its roles. */
export const DEFAULT_ROLES: Role[] = [
  { ...role('owner', 'Owner', 1000, PERMISSIONS), badge: 'Owner' },
  { ...role('admin', 'Admin', 100, ADMIN), badge: 'Admin' },
  { ...role('moderator', 'Moderator', 50, MODERATOR), badge: 'Mod' },
  role('member', 'Member', 10, MEMBER),
  { ...role('guest', 'Guest', 1, GUEST), badge: 'Guest' },
]
