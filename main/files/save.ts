import { createWriteStream } from 'node:fs'
import { rename, rm } from 'node:fs/promises'
import { join } from 'node:path'
import { pipeline } from 'node:stream/promises'
import { app, dialog, type BrowserWindow } from 'electron'
import type { Client } from '../../client/client'
import { ParlorError, toFailure } from '../../protocol/errors'
import { safeFileName } from './file-name'
import { t } from './words'

/** Asks where, and downloads beside that place first, so that a failure spoils no existing file. */
export async function saveFile(
  window: BrowserWindow,
  client: Client,
  { file_id, name }: { file_id: string; name: string },
): Promise<boolean> {
  const { canceled, filePath } = await dialog.showSaveDialog(window, {
    defaultPath: join(app.getPath('downloads'), safeFileName(name.slice(0, 1000))),
    properties: ['showOverwriteConfirmation', 'createDirectory'],
  })
  if (canceled) return false

  const partial = `${filePath}.${crypto.randomUUID().slice(0, 8)}.part`
  try {
    await pipeline(
      (await client.download(file_id)).body,
      createWriteStream(partial, { flags: 'wx' }),
    )
    await rename(partial, filePath)
    return true
  } catch (error) {
    await rm(partial, { force: true }).catch(() => undefined)
    if (error instanceof ParlorError) throw error
    throw new ParlorError('storage', t('not_saved', { cause: toFailure(error).message }))
  }
}
