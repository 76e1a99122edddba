import { join } from 'node:path'
import { app, dialog, type BrowserWindow, type FileFilter } from 'electron'
import { t } from './words'

export interface FileKind {
  name: string
  extension: string
}

function filter({ name, extension }: FileKind): FileFilter {
  return { name, extensions: [extension] }
}

/** Suggests `stem` with today's date. Null if the person cancels. */
export async function askWhereToSave(
  window: BrowserWindow,
  title: string,
  stem: string,
  kind: FileKind,
): Promise<string | null> {
  // Swedish dates are ISO dates, and unlike `toISOString` these are in local time.
  const name = `${stem}-${new Date().toLocaleDateString('sv')}.${kind.extension}`
  const { canceled, filePath } = await dialog.showSaveDialog(window, {
    title,
    defaultPath: join(app.getPath('documents'), name),
    filters: [filter(kind)],
    properties: ['showOverwriteConfirmation', 'createDirectory'],
  })
  return canceled ? null : filePath
}

export async function askWhatToOpen(
  window: BrowserWindow,
  title: string,
  kind: FileKind,
): Promise<string | null> {
  const { filePaths } = await dialog.showOpenDialog(window, {
    title,
    filters: [filter(kind), { name: t('all_files'), extensions: ['*'] }],
    properties: ['openFile'],
  })
  return filePaths[0] ?? null
}
