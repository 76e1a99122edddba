import type { Intent } from '../../client/bridge'
import { onPush, useApp } from '../bridge/app'
import { send } from '../bridge/commands'
import { markAllRead } from '../channels/reading'
import { useJoining } from '../join/joining'
import { allowed } from '../people/roles'
import { useSearch } from '../search/search'
import { attempt, toast } from '../ui/toasts'
import { useRinging } from '../voice/ringing'
import { useSound } from '../voice/sound/sound'
import { closeDialog, dialog, showDialog, type DialogName } from './dialogs'
import { useNavigation } from './navigation'
import { t } from './words'

/** Does what the menu, the shortcuts, the tray and notifications ask for. */
export function useIntents(): void {
  const app = useApp()
  const navigation = useNavigation()
  const joining = useJoining()
  const search = useSearch()
  const ringing = useRinging()
  const sound = useSound()

  function showForServer(name: DialogName): void {
    const { account } = navigation
    if (!account) toast(t('noServer'))
    else if (name === 'invite' && !allowed(account, 'invite')) toast(t('mayNotInvite'))
    else showDialog(name)
  }

  function follow(intent: Intent): void {
    switch (intent.name) {
      case 'open_conversation':
        closeDialog()
        return intent.seq
          ? navigation.reveal(intent.account_id, intent.channel_id, intent.seq)
          : navigation.open(intent.account_id, intent.channel_id)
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

  onPush((push) => {
    if (push.type === 'intent') follow(push.intent)
  })
}
