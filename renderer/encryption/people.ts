import { ShieldAlert, ShieldCheck, Shield } from 'lucide-vue-next'
import type { AccountView } from '../../client/bridge'
import type { MenuItem } from '../ui/menu'
import { openPrompt } from './prompts'
import { hasKeys } from './standing'
import { t } from './words'

const LOOKS = {
  known: { label: 'safety_number', icon: Shield },
  verified: { label: 'safety_verified', icon: ShieldCheck },
  changed: { label: 'safety_changed', icon: ShieldAlert },
} as const

export function showSafetyNumber(account: AccountView, user_id: string): void {
  openPrompt(account.id, { name: 'safety_number', user_id })
}

export function safetyItems(account: AccountView, userId: string): MenuItem[] {
  if (userId === account.me.id || !hasKeys(account, userId)) return []
  const { label, icon } = LOOKS[account.encryption.people[userId] ?? 'known']
  return [{ label: t(label), icon, choose: () => showSafetyNumber(account, userId) }]
}
