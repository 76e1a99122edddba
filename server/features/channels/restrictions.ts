import type { ParsedParams } from '../../../protocol/contract'
import { ParlorError } from '../../../protocol/errors'
import { CHANNEL_PERMISSIONS, rankOf } from '../../../protocol/text/permissions'
import { allows, requirePermission, type Actor } from '../../dispatch/actor'
import type { InChannel } from '../../dispatch/permissions'
import type { ChannelRow } from '../../store/tables'
import { requireRole } from '../roles/roles'
import { overridesOf } from './channels'

type Restrictions = Pick<ChannelRow, 'password_hash' | 'min_rank' | 'read_only' | 'slow_ms'>
type Asked = Pick<ParsedParams<'channel.update'>, 'min_rank' | 'read_only' | 'slow_ms'>

export const UNRESTRICTED: Restrictions = {
  password_hash: null,
  min_rank: 0,
  read_only: 0,
  slow_ms: 0,
}

export function refuseDirect({ kind }: ChannelRow, deed: string): void {
  if (kind === 'dm') throw new ParlorError('forbidden', `A direct conversation cannot be ${deed}.`)
}

export function refuseFixed(channel: ChannelRow, deed: string): void {
  refuseDirect(channel, deed)
  if (channel.permanent) {
    throw new ParlorError('forbidden', `#${channel.name} holds everyone, and cannot be ${deed}.`)
  }
}

export function requireProperChannel({ kind }: ChannelRow): void {
  if (kind === 'public' || kind === 'private') return
  throw new ParlorError(
    'invalid_request',
    'That can be done in a public or private channel only.',
    {
      field: 'channel_id',
    },
  )
}

export function restricted(
  actor: Actor,
  before: Restrictions,
  asked: Asked,
  password_hash = before.password_hash,
): Restrictions {
  const { min_rank = before.min_rank, slow_ms = before.slow_ms } = asked
  if (min_rank !== before.min_rank && min_rank > rankOf(actor.roles, actor)) {
    throw new ParlorError('forbidden', 'The minimum rank cannot be above your own.', {
      field: 'min_rank',
    })
  }
  const read_only = (asked.read_only ?? before.read_only) ? 1 : 0
  return { password_hash, min_rank, read_only, slow_ms }
}

/** Only `general` and groups cannot have every restriction. */
export function checkRestrictable(row: ChannelRow): void {
  const shut = row.password_hash !== null || row.min_rank > 0
  if (shut || row.read_only || row.slow_ms) requireProperChannel(row)
  if (shut) refuseFixed(row, 'closed to anyone')
}

export function withOverride(
  row: ChannelRow,
  roleId: string,
  override: { allow: string[]; deny: string[] } | null,
): ChannelRow {
  const others = Object.entries(overridesOf(row)).filter(([id]) => id !== roleId)
  const all = override ? [...others, [roleId, override] as const] : others
  return { ...row, overrides: JSON.stringify(Object.fromEntries(all)) }
}

/** The channel as it would be with the override. Throws if that is not the actor's to ask. */
export function overridden(
  { actor, channel }: InChannel,
  asked: ParsedParams<'channel.override'>,
): ChannelRow {
  requireProperChannel(channel)
  const role = requireRole(actor.roles, asked.role_id)
  if (role.rank > rankOf(actor.roles, actor)) {
    throw new ParlorError('forbidden', 'That role is of a higher rank than yours.', {
      field: 'role_id',
    })
  }
  const allow = CHANNEL_PERMISSIONS.filter((one) => asked.allow.includes(one))
  const deny = CHANNEL_PERMISSIONS.filter((one) => asked.deny.includes(one))
  if (allow.some((one) => deny.includes(one))) {
    throw new ParlorError('invalid_request', 'A permission cannot be both allowed and denied.', {
      field: 'deny',
    })
  }
  if (deny.includes('view')) refuseFixed(channel, 'hidden')

  const earlier = overridesOf(channel)[role.id] ?? { allow: [], deny: [] }
  for (const one of CHANNEL_PERMISSIONS) {
    const same =
      allow.includes(one) === earlier.allow.includes(one) &&
      deny.includes(one) === earlier.deny.includes(one)
    if (!same) requirePermission(actor, one, channel)
  }
  const row = withOverride(
    channel,
    role.id,
    allow.length + deny.length > 0 ? { allow, deny } : null,
  )
  if (allows(actor, 'view', row)) return row
  throw new ParlorError('conflict', 'That would hide the channel from you too.', { field: 'deny' })
}
