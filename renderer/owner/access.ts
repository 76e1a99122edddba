import type { AccountState } from '../../client/state'
import type { Permission } from '../../protocol/text/permissions'
import { allowed } from '../people/roles'

/** Any one of a tab's permissions opens it. */
const NEEDS = {
  overview: ['manage_server'],
  channels: ['manage_channels'],
  announcements: ['announce'],
  storage: ['manage_storage'],
  members: ['silence', 'kick', 'ban', 'manage_roles', 'delete_accounts'],
  roles: ['manage_roles'],
  reports: ['handle_reports'],
  audit: ['view_audit'],
  invites: ['invite'],
  ways_in: 'owner',
  directory: ['manage_server'],
  mail: 'owner',
  bots: ['manage_bots'],
  webhooks: ['manage_bots'],
  devices: ['view_traffic'],
  terminals: 'owner',
  gateways: 'owner',
} satisfies Record<string, Permission[] | 'owner'>

export type TabName = keyof typeof NEEDS

export function mayOpen(account: AccountState, tab: TabName): boolean {
  const needs: Permission[] | 'owner' = NEEDS[tab]
  if (needs === 'owner') return account.me.role === 'owner'
  return needs.some((permission) => allowed(account, permission))
}

export function mayAdminister(account: AccountState): boolean {
  return (Object.keys(NEEDS) as TabName[]).some((tab) => mayOpen(account, tab))
}
