import type { CommandParams } from '../../client/bridge'
import { ParlorError } from '../../protocol/errors'
import { FILES_URL } from '../network/passes'
import { t } from '../words'

export async function copy({ text }: CommandParams<'app.copy'>): Promise<void> {
  try {
    await navigator.clipboard.writeText(text)
  } catch {
    throw new ParlorError('forbidden', t('not_copied'))
  }
}

/** The browser streams it to disk. It is asked for first, since the page hears nothing of a download. */
export async function saveFile(file: CommandParams<'file.save'>): Promise<boolean> {
  const href = [FILES_URL, ...[file.account_id, file.file_id].map(encodeURIComponent)].join('/')
  const answer = await fetch(href, { method: 'HEAD' }).catch(() => null)
  if (answer?.status === 404) throw new ParlorError('not_found', t('file_gone'))
  if (!answer?.ok) throw new ParlorError('offline', t('file_unreachable'))
  Object.assign(document.createElement('a'), { href, download: file.name }).click()
  return true
}
