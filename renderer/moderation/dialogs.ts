import { shallowRef } from 'vue'
import type { Message } from '../../protocol/messages'
import type { User } from '../../protocol/users'

export type Measure = 'silence' | 'kick' | 'ban'

export interface Matter {
  kind: Measure | 'reactivate' | 'report'
  account_id: string
  user: User
  /** What is being reported, if it is not the person. */
  message?: Message
}

/** The open moderation dialog. It lies above whichever dialog it was opened from. */
export const matter = shallowRef<Matter | null>(null)

/** Whom this device last acted on. No event tells of a sanction, so lists watch this. */
export const lastModerated = shallowRef<{ user_id: string } | null>(null)
