import { app, Menu, type MenuItemConstructorOptions as Item } from 'electron'
import type { Intent } from '../../client/bridge'
import { t } from './words'

export interface MenuActions {
  ask(intent: Intent): void
  quit(): void
  exportDiagnostics(): void
}

const SEPARATOR: Item = { type: 'separator' }

/** Electron's own label for a role is English in every language. */
function role(name: NonNullable<Item['role']> & Parameters<typeof t>[0]): Item {
  return { role: name, label: t(name) }
}

function editItems(mac: boolean): Item[] {
  const clipboard = [
    role('undo'),
    role('redo'),
    SEPARATOR,
    role('cut'),
    role('copy'),
    role('paste'),
  ]
  if (!mac) return [...clipboard, role('delete'), SEPARATOR, role('selectAll')]
  return [
    ...clipboard,
    role('pasteAndMatchStyle'),
    role('delete'),
    role('selectAll'),
    SEPARATOR,
    {
      label: t('substitutions'),
      submenu: [
        role('showSubstitutions'),
        SEPARATOR,
        role('toggleSmartQuotes'),
        role('toggleSmartDashes'),
        role('toggleTextReplacement'),
      ],
    },
    { label: t('speech'), submenu: [role('startSpeaking'), role('stopSpeaking')] },
  ]
}

export function setApplicationMenu(actions: MenuActions): void {
  const mac = process.platform === 'darwin'
  const item = (label: string, intent: Intent, accelerator?: string): Item => ({
    label,
    accelerator,
    click: () => actions.ask(intent),
  })
  const settings = item(t('open_settings'), { name: 'settings' }, 'CmdOrCtrl+,')
  const quit: Item = {
    label: t('quit_parlor'),
    accelerator: 'CmdOrCtrl+Q',
    click: () => actions.quit(),
  }
  const about: Item = { label: t('about_parlor'), click: () => app.showAboutPanel() }

  const application: Item[] = [
    about,
    SEPARATOR,
    settings,
    SEPARATOR,
    role('services'),
    role('hide'),
    role('hideOthers'),
    SEPARATOR,
    quit,
  ]
  const file: Item[] = [
    item(t('new_direct_message'), { name: 'new_direct_message' }, 'CmdOrCtrl+N'),
    item(t('new_group'), { name: 'new_group' }),
    item(t('new_channel'), { name: 'new_channel' }, 'CmdOrCtrl+Shift+N'),
    item(t('invite'), { name: 'invite' }),
    SEPARATOR,
    item(t('add_server'), { name: 'add_server' }),
    item(t('hosting'), { name: 'hosting' }),
    ...(mac ? [] : [settings]),
    SEPARATOR,
    { role: 'close', label: t(mac ? 'close_window' : 'close') },
    ...(mac ? [] : [quit]),
  ]
  const view: Item[] = [
    { ...role('zoomIn'), accelerator: 'CmdOrCtrl+=' },
    role('zoomOut'),
    role('resetZoom'),
    SEPARATOR,
    role('togglefullscreen'),
    ...(app.isPackaged ? [] : [role('toggleDevTools')]),
  ]
  const go: Item[] = [
    item(t('switcher'), { name: 'switcher' }, 'CmdOrCtrl+K'),
    item(t('search'), { name: 'search' }, 'CmdOrCtrl+F'),
    SEPARATOR,
    item(t('previous_conversation'), { name: 'step_conversation', by: -1 }, 'Alt+Up'),
    item(t('next_conversation'), { name: 'step_conversation', by: 1 }, 'Alt+Down'),
    item(t('mark_all_read'), { name: 'mark_all_read' }, 'Shift+Escape'),
    SEPARATOR,
    ...Array.from({ length: 9 }, (_, index) =>
      item(
        t('server_number', { number: index + 1 }),
        { name: 'open_server', index },
        `CmdOrCtrl+${index + 1}`,
      ),
    ),
  ]
  const call: Item[] = [
    item(t('answer'), { name: 'answer_call' }, 'CmdOrCtrl+Shift+A'),
    item(t('toggle_mute'), { name: 'toggle_mute' }, 'CmdOrCtrl+Shift+M'),
    item(t('toggle_deafen'), { name: 'toggle_deafen' }, 'CmdOrCtrl+Shift+D'),
  ]
  const windows: Item = {
    role: 'windowMenu',
    label: t('menu_window'),
    submenu: [role('minimize'), role('zoom'), SEPARATOR, role('front')],
  }
  const help: Item[] = [
    item(t('check_for_updates'), { name: 'check_for_updates' }),
    { label: t('export_diagnostics'), click: () => actions.exportDiagnostics() },
    ...(mac ? [] : [SEPARATOR, about]),
  ]

  Menu.setApplicationMenu(
    Menu.buildFromTemplate([
      ...(mac ? [{ label: 'Parlor', submenu: application }] : []),
      { label: t('menu_file'), submenu: file },
      { role: 'editMenu', label: t('menu_edit'), submenu: editItems(mac) },
      { label: t('menu_view'), submenu: view },
      { label: t('menu_go'), submenu: go },
      { label: t('menu_call'), submenu: call },
      ...(mac ? [windows] : []),
      { role: 'help', label: t('menu_help'), submenu: help },
    ]),
  )
}
