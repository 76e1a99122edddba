import type { ClientView } from '../../client/view'
import type { Channel } from '../../protocol/channels'
import { nameOf } from '../people/directory'
import { formatList } from '../ui/wording'
import { t } from './words'

/** By this device's own memory, which a server cannot talk it out of. */
export function isEncrypted({ encryption }: ClientView, channelId: string): boolean {
  return channelId in encryption.conversations
}

/** Only these can be encrypted, so only these are marked when they are not. */
export function isPersonal({ kind }: Channel): boolean {
  return kind === 'dm' || kind === 'group'
}

export function isReady({ encryption }: ClientView): boolean {
  return encryption.device.state === 'ready'
}

export function hasKeys({ me, users, encryption }: ClientView, userId: string): boolean {
  const { state } = encryption.device
  if (userId === me.id && (state === 'ready' || state === 'waiting')) return true
  return Boolean(users[userId]?.identity ?? encryption.people[userId])
}

/** Keeps a name in another script from reordering the sentence around it. */
export function isolated(name: string): string {
  return `\u2068${name}\u2069`
}

/** Why these people cannot have an encrypted conversation. Null if they can. */
export function obstacleFor(account: ClientView, userIds: string[]): string | null {
  if (account.encryption.device.state === 'unavailable') return t('server_old')
  const keyless = userIds.filter((id) => !hasKeys(account, id))
  if (keyless.length === 0) return null
  const names = formatList(keyless.map((id) => isolated(nameOf(account, id))))
  return `${t('keyless', { names })} ${t('keyless_why')}`
}

/** Whether the user has encrypted conversations that only their devices can bring back. */
export function lacksRecovery({ encryption, memberships }: ClientView): boolean {
  return (
    !encryption.has_recovery_key &&
    Object.keys(encryption.conversations).some((id) => memberships[id]?.last_seq)
  )
}
