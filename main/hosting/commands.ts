import { shell, type BrowserWindow } from 'electron'
import type { CommandName } from '../../client/bridge'
import type { Handlers } from '../../client/commands'
import { ParlorError } from '../../protocol/errors'
import { BACKUP_EXTENSION } from '../../protocol/hosting'
import { askWhatToOpen, askWhereToSave } from '../desktop/file-dialogs'
import type { Hosting } from './hosting'
import { runArchiveCommand } from './server-process'

type HostingCommand = Extract<CommandName, `hosting.${string}`>

const BACKUP = { name: 'Parlor backup', extension: BACKUP_EXTENSION }

export function hostingCommands(hosting: Hosting, window: BrowserWindow): Handlers<HostingCommand> {
  const data = hosting.folder
  // The page never names a file: it can only confirm the one that the person picked.
  let chosen: string | null = null

  return {
    'hosting.start': () => hosting.start(),
    'hosting.stop': () => hosting.stop(),
    'hosting.configure': (change) => hosting.configure(change),
    'hosting.show_folder': () => shell.showItemInFolder(data),

    'hosting.back_up': async () => {
      const file = await askWhereToSave(window, 'Back Up the Server', 'parlor', BACKUP)
      return file ? runArchiveCommand({ type: 'backup', data, file }) : null
    },
    'hosting.choose_backup': async () => {
      chosen = await askWhatToOpen(window, 'Restore a Backup', BACKUP)
      return chosen ? runArchiveCommand({ type: 'inspect', file: chosen }) : null
    },
    'hosting.restore': () => {
      const file = chosen
      if (!file) throw new ParlorError('hosting', 'Choose a backup first.')
      return hosting.replaceData(() => runArchiveCommand({ type: 'restore', data, file }))
    },
  }
}
