import { app, Menu, type MenuItemConstructorOptions as Item } from 'electron'
import type { Intent } from '../../client/bridge'

export interface MenuActions {
  ask(intent: Intent): void
  quit(): void
  exportDiagnostics(): void
}

const SEPARATOR: Item = { type: 'separator' }

export function setApplicationMenu(actions: MenuActions): void {
  const mac = process.platform === 'darwin'
  const item = (label: string, intent: Intent, accelerator?: string): Item => ({
    label,
    accelerator,
    click: () => actions.ask(intent),
  })
  const settings = item('Settings…', { name: 'settings' }, 'CmdOrCtrl+,')
  const quit: Item = {
    label: 'Quit Parlor',
    accelerator: 'CmdOrCtrl+Q',
    click: () => actions.quit(),
  }
  const about: Item = { label: 'About Parlor', click: () => app.showAboutPanel() }

  const application: Item[] = [
    about,
    SEPARATOR,
    settings,
    SEPARATOR,
    { role: 'services' },
    { role: 'hide' },
    { role: 'hideOthers' },
    SEPARATOR,
    quit,
  ]
  const file: Item[] = [
    item('New Direct Message…', { name: 'new_direct_message' }, 'CmdOrCtrl+N'),
    item('New Group…', { name: 'new_group' }),
    item('New Channel…', { name: 'new_channel' }, 'CmdOrCtrl+Shift+N'),
    item('Invite People…', { name: 'invite' }),
    SEPARATOR,
    item('Add a Server…', { name: 'add_server' }),
    item('Hosting…', { name: 'hosting' }),
    ...(mac ? [] : [settings]),
    SEPARATOR,
    { role: 'close' },
    ...(mac ? [] : [quit]),
  ]
  const view: Item[] = [
    { role: 'zoomIn', accelerator: 'CmdOrCtrl+=' },
    { role: 'zoomOut' },
    { role: 'resetZoom' },
    SEPARATOR,
    { role: 'togglefullscreen' },
    ...(app.isPackaged ? [] : [{ role: 'toggleDevTools' } as const]),
  ]
  const go: Item[] = [
    item('Switch To…', { name: 'switcher' }, 'CmdOrCtrl+K'),
    item('Search…', { name: 'search' }, 'CmdOrCtrl+F'),
    SEPARATOR,
    item('Previous Conversation', { name: 'step_conversation', by: -1 }, 'Alt+Up'),
    item('Next Conversation', { name: 'step_conversation', by: 1 }, 'Alt+Down'),
    item('Mark All as Read', { name: 'mark_all_read' }, 'Shift+Escape'),
    SEPARATOR,
    ...Array.from({ length: 9 }, (_, index) =>
      item(`Server ${index + 1}`, { name: 'open_server', index }, `CmdOrCtrl+${index + 1}`),
    ),
  ]
  const call: Item[] = [
    item('Answer', { name: 'answer_call' }, 'CmdOrCtrl+Shift+A'),
    item('Mute or Unmute', { name: 'toggle_mute' }, 'CmdOrCtrl+Shift+M'),
  ]
  const help: Item[] = [
    item('Check for Updates…', { name: 'check_for_updates' }),
    { label: 'Export Diagnostics…', click: () => actions.exportDiagnostics() },
    ...(mac ? [] : [SEPARATOR, about]),
  ]

  Menu.setApplicationMenu(
    Menu.buildFromTemplate([
      ...(mac ? [{ label: 'Parlor', submenu: application }] : []),
      { label: '&File', submenu: file },
      { role: 'editMenu' },
      { label: '&View', submenu: view },
      { label: '&Go', submenu: go },
      { label: '&Call', submenu: call },
      ...(mac ? [{ role: 'windowMenu' } as const] : []),
      { role: 'help', label: '&Help', submenu: help },
    ]),
  )
}
