import { clipboard, Menu } from 'electron'
import type { ContextMenuParams, MenuItemConstructorOptions as Item, WebContents } from 'electron'
import { t } from './words'

function spellingItems(contents: WebContents, params: ContextMenuParams): Item[] {
  const { misspelledWord, dictionarySuggestions } = params
  if (!misspelledWord) return []
  const suggestions = dictionarySuggestions.map((word): Item => ({
    label: word,
    click: () => contents.replaceMisspelling(word),
  }))
  return [
    ...(suggestions.length ? suggestions : [{ label: t('no_suggestions'), enabled: false }]),
    { type: 'separator' },
    {
      label: t('add_to_dictionary'),
      click: () => void contents.session.addWordToSpellCheckerDictionary(misspelledWord),
    },
  ]
}

function linkItems({ linkURL }: ContextMenuParams): Item[] {
  return linkURL ? [{ label: t('copy_link'), click: () => void clipboard.writeText(linkURL) }] : []
}

function editingItems({ isEditable, selectionText, editFlags }: ContextMenuParams): Item[] {
  const copy: Item = { role: 'copy', label: t('copy'), enabled: editFlags.canCopy }
  if (!isEditable) return selectionText ? [copy] : []
  return [
    { role: 'cut', label: t('cut'), enabled: editFlags.canCut },
    copy,
    { role: 'paste', label: t('paste'), enabled: editFlags.canPaste },
    { role: 'selectAll', label: t('select_all'), enabled: editFlags.canSelectAll },
  ]
}

/** Electron has no right-click menu of its own. */
export function addContextMenu(contents: WebContents): void {
  contents.on('context-menu', (_event, params) => {
    const items = [spellingItems(contents, params), linkItems(params), editingItems(params)]
      .flatMap((group): Item[] => (group.length ? [{ type: 'separator' }, ...group] : []))
      .slice(1)
    if (items.length === 0) return
    // Opened by key, the menu belongs at the caret and not wherever the pointer was left.
    const place = params.menuSourceType === 'keyboard' ? { x: params.x, y: params.y } : {}
    Menu.buildFromTemplate(items).popup(place)
  })
}
