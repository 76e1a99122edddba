import { watch } from 'vue'
import { titleOf } from '../channels/conversations'
import { confirmation } from '../ui/confirm'
import { narrow } from '../ui/screen'
import { toast } from '../ui/toasts'
import { dialog } from './dialogs'
import { useNavigation } from './navigation'
import { t } from './words'

/** Says why the open conversation has given way to another, unless the person saw to that. */
export function useVanishing(): void {
  const navigation = useNavigation()

  watch(
    [() => navigation.account, () => navigation.channel],
    ([account, channel], [accountBefore, gone]) => {
      if (!account || account.id !== accountBefore?.id || !gone) return
      if (account.memberships[gone.id] || account.status.state === 'signed_out') return
      // Otherwise it would take the screen back if it returned.
      if (channel) navigation.open(account.id, channel.id)
      if (narrow.value) navigation.pane = 'list'
      if (confirmation.value || dialog.value === 'channel_settings') return
      navigation.displaced = true
      const title = titleOf(accountBefore, gone)
      toast(t(account.channels[gone.id] ? 'putOut' : 'vanished', { title }))
    },
  )
}
