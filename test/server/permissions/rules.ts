import type { MethodName, Params } from '../../../protocol/contract'
import type { ErrorCode } from '../../../protocol/errors'
import type { Scene } from './scene'

export const ANYONE = [
  'stranger',
  'audience',
  'guest',
  'member',
  'silenced',
  'banned',
  'moderator',
  'admin',
  'owner',
] as const

export type Kind = (typeof ANYONE)[number]

export const OWNER: Kind[] = ['owner']
export const ADMINS: Kind[] = ['admin', ...OWNER]
export const MODERATORS: Kind[] = ['moderator', ...ADMINS]
export const MEMBERS: Kind[] = ['member', ...MODERATORS]
export const WRITERS: Kind[] = ['guest', ...MEMBERS]
export const READERS: Kind[] = ['silenced', ...WRITERS]
export const FULL_ACCOUNTS: Kind[] = ['silenced', ...MEMBERS]
export const ANY_ACCOUNT: Kind[] = ['audience', ...READERS]
export const ALL_BUT_BANNED: Kind[] = ['stranger', ...ANY_ACCOUNT]

export interface Rule<Name extends MethodName = MethodName> {
  /** Tells several rules of one method apart. */
  when?: string
  /** Everyone else must be refused, and change nothing. */
  who: readonly Kind[]
  /** Sets the scene, and gives parameters with which the call can succeed. */
  given?: (scene: Scene) => Params<Name> | Promise<Params<Name>>
  /** Where an allowed call cannot succeed here: the error that it reaches past the permission. */
  reaches?: ErrorCode | Partial<Record<Kind, ErrorCode>>
  /** The refusal of a signed-in actor, if it is not `forbidden` or `silenced`. */
  refusal?: ErrorCode
  /** It asks for the password again. */
  confirmed?: true
  /** The actor is no longer the same afterwards, so another takes their place. */
  spends?: true
}

/** What each file in `table/` exports as `table`. */
export type Table = { [Name in MethodName]?: Rule<Name> | Rule<Name>[] }
