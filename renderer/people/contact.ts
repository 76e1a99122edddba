import { closeDialog } from '../shell/dialogs'
import { useNavigation } from '../shell/navigation'
import { attempt } from '../ui/toasts'
import { useCall } from '../voice/call'

export function messagePerson(accountId: string, userId: string): void {
  attempt(useNavigation().openDirect(accountId, userId).then(closeDialog))
}

export function callPerson(accountId: string, userId: string): void {
  closeDialog()
  void useCall().phone.dial(accountId, userId)
}
