import { shallowRef } from 'vue'
import type { StoredFile } from '../../protocol/files'

export interface Viewed {
  accountId: string
  pictures: StoredFile[]
  index: number
}

/** Outside the timeline, whose rows come and go while a picture is open. */
export const viewed = shallowRef<Viewed | null>(null)

export function viewPictures(accountId: string, pictures: StoredFile[], index: number): void {
  viewed.value = { accountId, pictures, index }
}
