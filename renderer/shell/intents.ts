import type { Intent } from '../../client/bridge'
import { onPush, useApp } from '../bridge/app'
import { send } from '../bridge/commands'
import { markAllRead } from '../channels/reading'
import { useJoining } from '../join/joining'
import { mayInvite } from '../people/roles'
import { attempt, toast } from '../ui/toasts'
import { useCall } from '../voice/call'
import { closeDialog, showDialog, type DialogName } from './dialogs'
import { useNavigation } from './navigation'

/** Does what the menu, the shortcuts, the tray and notifications ask for. */
export function useIntents(): void {
  const app = useApp()
  const navigation = useNavigation()
  const joining = useJoining()
  const { phone } = useCall()

  function showForServer(name: DialogName): void {
    const { account } = navigation
    if (!account) toast('Host or join a server first.')
    else if (name === 'invite' && !mayInvite(account))
      toast('Only the owner and admins can invite people.')
    else showDialog(name)
  }

  function follow(intent: Intent): void {
    switch (intent.name) {
      case 'open_conversation':
        closeDialog()
        return navigation.open(intent.account_id, intent.channel_id)
      case 'open_link':
        return joining.askForLink(intent.link)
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
        return void phone.accept()
      case 'toggle_mute':
        return phone.toggleMute()
      default:
        intent satisfies never
    }
  }

  onPush((push) => {
    if (push.type === 'intent') follow(push.intent)
  })
}
