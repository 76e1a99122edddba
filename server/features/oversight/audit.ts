import type { AuditEntry } from '../../../protocol/oversight'
import { newId } from '../../secrets'
import type { Unit } from '../../store/store'
import type { ChannelRow } from '../../store/tables'

export interface Deed {
  /** Mostly the name of the method. */
  action: string
  /** Whom it was done to. */
  user_id?: string
  channel?: ChannelRow
  /** Never a message's text, a secret or a channel's name. */
  details?: AuditEntry['details']
}

/** `actor_id` is null for what the server does by itself. */
export async function audit({ db, now }: Unit, actor_id: string | null, deed: Deed): Promise<void> {
  const { action, user_id = null, channel, details = {} } = deed
  await db
    .insertInto('audit')
    .values({
      id: newId(),
      at: now,
      actor_id,
      action,
      user_id,
      channel_id: channel?.id ?? null,
      details: JSON.stringify(details),
    })
    .execute()
}
