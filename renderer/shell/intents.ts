import { useEventListener } from '@vueuse/core'
import type { Intent } from '../../client/bridge'
import type { Permission } from '../../protocol/text/permissions'
import { onPush, useApp } from '../bridge/app'
import { send } from '../bridge/commands'
import { markAllRead } from '../channels/reading'
import { openPrompt } from '../encryption/prompts'
import { useJoining } from '../join/joining'
import { allowed } from '../people/roles'
import { useSearch } from '../search/search'
import { attempt, toast } from '../ui/toasts'
import { useRinging } from '../voice/ringing'
import { useSound } from '../voice/sound/sound'
import { closeDialog, dialog, showDialog, type DialogName } from './dialogs'
import { useNavigation } from './navigation'
import { intentOf } from './shortcuts'
import { t } from './words'

const NEEDS = {
  invite: { permission: 'invite', refusal: 'mayNotInvite' },
  new_channel: { permission: 'create_channels', refusal: 'mayNotCreate' },
  new_direct_message: { permission: 'direct', refusal: 'mayNotDirect' },
  new_group: { permission: 'direct', refusal: 'mayNotDirect' },
} as const satisfies Partial<Record<DialogName, { permission: Permission; refusal: string }>>

/** Does what the menu, the shortcuts, the tray and notifications ask for. */
export function useIntents(): void {
  const app = useApp()
  const navigation = useNavigation()
  const joining = useJoining()
  const search = useSearch()
  const ringing = useRinging()
  const sound = useSound()

  function showForServer(name: keyof typeof NEEDS | 'switcher'): void {
    const { account } = navigation
    const need = name !== 'switcher' && NEEDS[name]
    if (!account) toast(t('noServer'))
    else if (need && !allowed(account, need.permission)) toast(t(need.refusal))
    else showDialog(name)
  }

  function follow(intent: Intent): void {
    switch (intent.name) {
      case 'open_conversation':
        closeDialog()
        return intent.seq
          ? navigation.reveal(intent.account_id, intent.channel_id, intent.seq)
          : navigation.open(intent.account_id, intent.channel_id)
      case 'review_device':
        navigation.openServer(intent.account_id)
        return openPrompt(intent.account_id, { name: 'request', device_id: intent.device_id })
      case 'open_link':
        return navigation.openMessageLink(intent.link)
          ? closeDialog()
          : joining.askForLink(intent.link)
      case 'switcher':
        return dialog.value === 'switcher' ? closeDialog() : showForServer('switcher')
      case 'search':
        if (!navigation.account) return toast(t('noServer'))
        closeDialog()
        return search.begin()
      case 'open_server': {
        const account = app.accounts[intent.index]
        return account && navigation.openServer(account.id)
      }
      case 'step_conversation':
        return navigation.step(intent.by)
      case 'add_server':
        return joining.go('choose')
      case 'new_channel':
      case 'new_direct_message':
      case 'new_group':
      case 'invite':
        return showForServer(intent.name)
      case 'settings':
      case 'hosting':
        return showDialog(intent.name)
      case 'check_for_updates':
        showDialog('updates')
        return attempt(send('updates.check', {}))
      case 'mark_all_read':
        return attempt(Promise.all(app.accounts.map(markAllRead)))
      case 'answer_call':
        return ringing.ring?.accept()
      case 'toggle_mute':
        return sound.toggleMute()
      case 'toggle_deafen':
        return sound.toggleDeafen()
      default:
        intent satisfies never
    }
  }

  useEventListener('keydown', (event) => {
    const { account } = navigation
    if (!app.view?.system.web || !account || account.me.confined_to || event.defaultPrevented)
      return
    const intent = intentOf(event)
    // From within Parlor's search, the same keys open the browser's.
    const again = intent?.name === 'search' && document.activeElement?.closest('[role="search"]')
    if (!intent || again) return
    event.preventDefault()
    follow(intent)
  })

  onPush((push) => {
    if (push.type === 'intent') follow(push.intent)
  })
}
