import { reactive } from 'vue'
import type { StoredFile } from '../../protocol/files'
import { useApp } from '../bridge/app'
import { send } from '../bridge/commands'
import { attempt, toast } from '../ui/toasts'
import { shownName } from './names'
import { t } from './words'

/** Outside any component, because a download outlasts its row in the timeline. */
const saving = reactive(new Set<string>())

export function isSaving(accountId: string, file: StoredFile): boolean {
  return saving.has(`${accountId}/${file.id}`)
}

export function save(account_id: string, file: StoredFile): void {
  if (isSaving(account_id, file)) return
  const key = `${account_id}/${file.id}`
  // A browser shows its own downloads, and tells the page nothing of how they end.
  const web = useApp().view?.system.web
  saving.add(key)
  attempt(
    send('file.save', { account_id, file_id: file.id, name: file.name })
      .then((saved) => saved && !web && toast(t('saved', { name: shownName(file) })))
      .finally(() => saving.delete(key)),
  )
}
