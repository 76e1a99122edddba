import { shallowRef } from 'vue'
import { t } from './words'

export interface Challenge {
  account_id: string
  answered: Promise<void>
  settle: (confirmed: boolean) => void
}

export const challenge = shallowRef<Challenge | null>(null)

/** Asks the person to prove who they are. Rejects if they cancel. */
export function confirmIdentity(account_id: string): Promise<void> {
  if (challenge.value?.account_id === account_id) return challenge.value.answered
  challenge.value?.settle(false)
  let settle!: Challenge['settle']
  const answered = new Promise<void>((resolve, reject) => {
    settle = (confirmed) => {
      if (challenge.value?.settle === settle) challenge.value = null
      if (confirmed) resolve()
      else reject(new Error(t('not_confirmed')))
    }
  })
  challenge.value = { account_id, answered, settle }
  return answered
}
