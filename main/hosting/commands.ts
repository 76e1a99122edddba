import { shell, type BrowserWindow } from 'electron'
import type { CommandName } from '../../client/bridge'
import type { Handlers } from '../../client/commands'
import { ParlorError } from '../../protocol/errors'
import { BACKUP_EXTENSION } from '../../protocol/hosting'
import { askWhatToOpen, askWhereToSave } from '../desktop/file-dialogs'
import type { Hosting } from './hosting'
import { runArchiveCommand } from './server-process'
import { t } from './words'

type HostingCommand = Extract<CommandName, `hosting.${string}`>

export function hostingCommands(hosting: Hosting, window: BrowserWindow): Handlers<HostingCommand> {
  const data = hosting.folder
  const kind = { name: t('backup_kind'), extension: BACKUP_EXTENSION }
  // The page never names a file: it can only confirm the one that the person picked.
  let chosen: string | null = null

  return {
    'hosting.start': () => hosting.start(),
    'hosting.stop': () => hosting.stop(),
    'hosting.configure': (change) => hosting.configure(change),
    'hosting.check': () => hosting.check(),
    'hosting.show_folder': () => shell.showItemInFolder(data),

    'hosting.back_up': async () => {
      const file = await askWhereToSave(window, t('back_up_title'), 'parlor', kind)
      return file ? runArchiveCommand({ type: 'backup', data, file }) : null
    },
    'hosting.choose_backup': async () => {
      chosen = await askWhatToOpen(window, t('restore_title'), kind)
      return chosen ? runArchiveCommand({ type: 'inspect', file: chosen }) : null
    },
    'hosting.restore': () => {
      const file = chosen
      if (!file) throw new ParlorError('hosting', t('choose_first'))
      return hosting.replaceData(() => runArchiveCommand({ type: 'restore', data, file }))
    },
  }
}
