import { reactive } from 'vue'
import type { StoredFile } from '../../protocol/files'
import { useApp } from '../bridge/app'
import { send } from '../bridge/commands'
import { attempt, toast } from '../ui/toasts'
import { shownName } from './names'
import { needsBlob, readBlob } from './source'
import { t } from './words'

/** A browser reads the `Blob` a moment after the click, and does not say when. */
const HANDOVER_MS = 60_000

/** Outside any component, because a download outlasts its row in the timeline. */
const saving = reactive(new Set<string>())

export function isSaving(accountId: string, file: StoredFile): boolean {
  return saving.has(`${accountId}/${file.id}`)
}

async function saveFromPage(accountId: string, file: StoredFile): Promise<boolean> {
  const href = URL.createObjectURL(await readBlob(accountId, file))
  Object.assign(document.createElement('a'), { href, download: file.name }).click()
  setTimeout(() => URL.revokeObjectURL(href), HANDOVER_MS)
  return true
}

export function save(account_id: string, file: StoredFile): void {
  if (isSaving(account_id, file)) return
  const key = `${account_id}/${file.id}`
  // A browser shows its own downloads, and tells the page nothing of how they end.
  const web = useApp().view?.system.web
  saving.add(key)
  const outcome = needsBlob(file)
    ? saveFromPage(account_id, file)
    : send('file.save', { account_id, file_id: file.id, name: file.name })
  attempt(
    outcome
      .then((saved) => saved && !web && toast(t('saved', { name: shownName(file) })))
      .finally(() => saving.delete(key)),
  )
}
