import { clipboard, Menu, type MenuItemConstructorOptions, type WebContents } from 'electron'

/** Electron has no right-click menu of its own. */
export function addContextMenu(contents: WebContents): void {
  contents.on('context-menu', (_event, { isEditable, selectionText, linkURL, editFlags }) => {
    const items: MenuItemConstructorOptions[] = []
    if (linkURL) items.push({ label: 'Copy Link', click: () => void clipboard.writeText(linkURL) })
    if (isEditable) items.push({ role: 'cut', enabled: editFlags.canCut })
    if (isEditable || selectionText) items.push({ role: 'copy', enabled: editFlags.canCopy })
    if (isEditable)
      items.push({ role: 'paste', enabled: editFlags.canPaste }, { role: 'selectAll' })
    if (items.length > 0) Menu.buildFromTemplate(items).popup()
  })
}
