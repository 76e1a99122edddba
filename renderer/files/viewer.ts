import { shallowRef } from 'vue'
import type { StoredFile } from '../../protocol/files'
import type { Message } from '../../protocol/messages'

export interface Viewed {
  accountId: string
  message: Message
  pictures: StoredFile[]
  index: number
}

/** Outside the timeline, whose rows come and go while a picture is open. */
export const viewed = shallowRef<Viewed | null>(null)
