import { useTitle } from '@vueuse/core'
import { watch } from 'vue'
import { send } from '../bridge/commands'
import { titleOf } from '../channels/conversations'
import { attempt } from '../ui/toasts'
import { useNavigation } from './navigation'

/** Keeps the window's title, and those who notify, in step with the conversation on screen. */
export function useViewing(): void {
  const navigation = useNavigation()

  useTitle(() => {
    const { account, channel } = navigation
    return account && channel
      ? `${titleOf(account, channel)} · ${account.server.name} · Parlor`
      : 'Parlor'
  })

  watch(
    [() => navigation.account?.id, () => (navigation.covered ? undefined : navigation.channel?.id)],
    ([account_id, channel_id]) => {
      const conversation = account_id && channel_id ? { account_id, channel_id } : null
      attempt(send('app.viewing', { conversation }))
    },
    { immediate: true },
  )
}
