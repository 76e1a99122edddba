import { shallowRef, type ShallowRef } from 'vue'
import type { Security } from '../../protocol/account'
import { request } from '../bridge/commands'
import { useAction, type Action } from '../ui/action'

/** `refresh` keeps what is shown until the answer has come. */
export function useSecurity(accountId: string): {
  security: ShallowRef<Security | null>
  loading: Action
  refresh: () => Promise<void>
} {
  const security = shallowRef<Security | null>(null)
  const refresh = async (): Promise<void> => {
    security.value = await request(accountId, 'account.security', {})
  }
  const loading = useAction(refresh)
  void loading.run()
  return { security, loading, refresh }
}
