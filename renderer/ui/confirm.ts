import { shallowRef } from 'vue'

export interface Confirmation {
  title: string
  text: string
  verb: string
  work: () => Promise<unknown>
}

export const confirmation = shallowRef<Confirmation | null>(null)

export function askFirst(asked: Confirmation): void {
  confirmation.value = asked
}
