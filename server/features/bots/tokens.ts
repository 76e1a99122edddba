import { TOKEN_PREFIX, type ApiToken, type TokenTerms } from '../../../protocol/bots'
import { ParlorError } from '../../../protocol/errors'
import type { Limits } from '../../../protocol/limits'
import { inScope, TOKEN_PERMISSIONS } from '../../../protocol/text/permissions'
import type { Scope } from '../../../protocol/users'
import { hasExpired, scopeOf } from '../../dispatch/actor'
import { digest, newId, newSecret } from '../../secrets'
import type { Unit } from '../../store/store'
import type { Db, DeviceRow } from '../../store/tables'

const NEVER_SEEN = 0

export const REVOKED = 'This API token was revoked, or has expired.'

/** Newest first. Those that have expired are as good as gone. */
export async function tokensOf(db: Db, userId: string): Promise<DeviceRow[]> {
  const rows = await db
    .selectFrom('devices')
    .selectAll()
    .where('user_id', '=', userId)
    .where('scope', 'is not', null)
    .orderBy('id', 'desc')
    .execute()
  return rows.filter((row) => !hasExpired(row))
}

export function toToken(row: DeviceRow): ApiToken {
  const { id, name, created_at, last_seen_at, expires_at } = row
  const last_used_at = last_seen_at === NEVER_SEEN ? null : last_seen_at
  return {
    id,
    name,
    scope: scopeOf(row) ?? { permissions: [] },
    created_at,
    last_used_at,
    expires_at,
  }
}

/** Leaves out what a token that is limited to channels could never use, unless that was asked for. */
function scopeFrom({ permissions, channel_ids }: TokenTerms): Scope {
  const channels = channel_ids && [...new Set(channel_ids)]
  const widest = { permissions: TOKEN_PERMISSIONS, channel_ids: channels }
  const usable = TOKEN_PERMISSIONS.filter(
    (one) => one === 'manage_channels' || inScope(widest, one),
  )
  const useless = permissions?.filter((one) => !usable.includes(one)) ?? []
  if (useless.length > 0) {
    throw new ParlorError(
      'invalid_request',
      `A token that is limited to channels cannot hold what reaches beyond them: ${useless.join(', ')}.`,
      { field: 'permissions' },
    )
  }
  return {
    permissions: usable.filter((one) => permissions?.includes(one) ?? true),
    channel_ids: channels,
  }
}

export async function storeToken(
  { db, now }: Unit,
  userId: string,
  terms: TokenTerms,
  hash: string,
): Promise<ApiToken> {
  const row: DeviceRow = {
    id: newId(),
    user_id: userId,
    name: terms.name,
    token_hash: hash,
    confirmed_at: null,
    created_at: now,
    last_seen_at: NEVER_SEEN,
    scope: JSON.stringify(scopeFrom(terms)),
    expires_at: terms.lifetime_ms ? now + terms.lifetime_ms : null,
  }
  await db.insertInto('devices').values(row).execute()
  return toToken(row)
}

export async function issueToken(
  unit: Unit,
  userId: string,
  terms: TokenTerms,
  { tokens_per_account: most }: Limits,
): Promise<{ token: ApiToken; secret: string }> {
  if ((await tokensOf(unit.db, userId)).length >= most) {
    throw new ParlorError(
      'limit_exceeded',
      `An account can have at most ${most} API tokens. Revoke one first.`,
      { limit: 'tokens_per_account' },
    )
  }
  const secret = TOKEN_PREFIX + newSecret(32)
  return { token: await storeToken(unit, userId, terms, digest(secret)), secret }
}
