import type { AccountState } from '../../client/state'
import type { Bot } from '../../protocol/bots'
import { nameOf } from '../people/directory'
import { isBelow } from '../people/roles'
import { t } from './words'

type Made = Pick<Bot, 'user' | 'maker_id'>

export function mayManage(account: AccountState, { user, maker_id }: Made): boolean {
  return maker_id === account.me.id || isBelow(account, account.users[user.id] ?? user)
}

export function describeMaker(account: AccountState, { maker_id }: Made): string {
  return maker_id ? t('made_by', { name: nameOf(account, maker_id) }) : t('of_server')
}

/** Why this user cannot make a token for the bot, if they cannot. */
export function tokenObstacle({ me }: AccountState, { maker_id }: Made): string | undefined {
  if (maker_id) return maker_id === me.id ? undefined : t('only_maker')
  return me.role === 'owner' ? undefined : t('only_owner')
}
