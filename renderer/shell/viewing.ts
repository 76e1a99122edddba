import { useTitle } from '@vueuse/core'
import { watch } from 'vue'
import { send } from '../bridge/commands'
import { titleOf } from '../channels/conversations'
import { t } from '../timeline/words'
import { attempt } from '../ui/toasts'
import { useNavigation } from './navigation'

/** Keeps the window's title, and those who notify, in step with the conversation on screen. */
export function useViewing(): void {
  const navigation = useNavigation()

  useTitle(() => {
    const { account, channel } = navigation
    return account && channel
      ? t('windowTitle', { title: titleOf(account, channel), server: account.server.name })
      : t('appTitle')
  })

  watch(
    [
      () => navigation.account?.id,
      () => navigation.channel?.id,
      () => (navigation.panel?.name === 'thread' ? navigation.panel.id : undefined),
      () => navigation.covered,
      () => navigation.panelCovers,
    ],
    ([account_id, channel_id, thread_id, covered, panelCovers]) => {
      const shown = account_id && channel_id && !covered && (thread_id || !panelCovers)
      const conversation = shown ? { account_id, channel_id, thread_id } : null
      attempt(send('app.viewing', { conversation }))
    },
    { immediate: true },
  )
}
