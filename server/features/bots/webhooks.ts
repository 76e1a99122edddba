import { WEBHOOKS_PATH, type Webhook } from '../../../protocol/bots'
import type { Reply } from '../../../protocol/contract'
import { allows, type Actor } from '../../dispatch/actor'
import type { Identity } from '../../dispatch/caller'
import type { Work } from '../../dispatch/handler'
import { digest, newSecret } from '../../secrets'
import type { Unit } from '../../store/store'
import type { Db, UserRow } from '../../store/tables'
import { revokeDevices } from '../auth/devices'
import { publicOrJoined } from '../channels/channels'
import { toUser } from '../users/users'
import { REVOKED, storeToken, tokensOf, toToken } from './tokens'

/** Unlike a token's hash, so that the secret of a URL signs nobody in. */
function hashOf(secret: string): string {
  return digest('webhook', secret)
}

export async function toWebhook(db: Db, viewer: Actor, bot: UserRow): Promise<Webhook> {
  const [token] = await tokensOf(db, bot.id)
  const channel = await publicOrJoined(db, viewer.id)
    .selectAll()
    .where('id', '=', bot.webhook_for ?? '')
    .executeTakeFirst()
  return {
    user: toUser(bot),
    maker_id: bot.maker_id,
    channel_id: channel && allows(viewer, 'view', channel) ? channel.id : null,
    active: token !== undefined,
    last_used_at: token ? toToken(token).last_used_at : null,
  }
}

export async function revokeUrl(unit: Unit, botId: string): Promise<void> {
  await revokeDevices(unit, await tokensOf(unit.db, botId), REVOKED)
}

/** The URL is a token of the webhook's bot that can only write, and only there. */
export async function issueUrl(
  work: Work,
  actor: Actor,
  bot: UserRow,
  channelId: string,
): Promise<Reply<'webhook.renew'>> {
  await revokeUrl(work, bot.id)
  const secret = newSecret(32)
  await storeToken(
    work,
    bot.id,
    { name: 'Webhook', permissions: ['send', 'mention_everyone'], channel_ids: [channelId] },
    hashOf(secret),
  )
  const { url, pin } = work.services.links.address()
  return {
    webhook: await toWebhook(work.db, actor, bot),
    url: `${url.replace(/\/$/, '')}${WEBHOOKS_PATH}/${secret}`,
    self_signed: pin !== null,
  }
}

export async function findWebhook(
  db: Db,
  secret: string,
): Promise<{ identity: Identity; channelId: string } | null> {
  const found = await db
    .selectFrom('devices')
    .innerJoin('users', 'users.id', 'user_id')
    .select(['devices.id', 'user_id', 'webhook_for'])
    .where('token_hash', '=', hashOf(secret))
    .executeTakeFirst()
  if (!found?.webhook_for) return null
  return { identity: { userId: found.user_id, deviceId: found.id }, channelId: found.webhook_for }
}
