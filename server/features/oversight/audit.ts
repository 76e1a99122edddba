import type { AuditEntry } from '../../../protocol/oversight'
import type { Place } from '../../../protocol/text/permissions'
import { placeOf } from '../../dispatch/actor'
import { newId } from '../../secrets'
import type { Unit } from '../../store/store'
import type { ChannelRow } from '../../store/tables'
import { nextNumber } from './pages'

export interface Deed {
  /** Mostly the name of the method. */
  action: string
  /** Whom it was done to. */
  user_id?: string
  channel?: ChannelRow
  /** Never a message's text, a secret or a channel's name. */
  details?: AuditEntry['details']
}

/** Enough of a public channel to tell, once it is gone, who could see it. */
export interface Likeness {
  name: string
  locked: boolean
  place: Place
}

export function likenessOf(channel: ChannelRow): Likeness {
  return { name: channel.name, locked: channel.password_hash !== null, place: placeOf(channel) }
}

/** `actor_id` is null for what the server does by itself. */
export async function audit({ db, now }: Unit, actor_id: string | null, deed: Deed): Promise<void> {
  const { action, user_id = null, channel, details = {} } = deed
  await db
    .insertInto('audit')
    .values({
      id: newId(),
      number: await nextNumber(db, 'audit'),
      at: now,
      actor_id,
      action,
      user_id,
      channel_id: channel?.id ?? null,
      channel: channel?.kind === 'public' ? JSON.stringify(likenessOf(channel)) : null,
      details: JSON.stringify(details),
    })
    .execute()
}
