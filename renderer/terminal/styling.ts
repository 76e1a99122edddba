import type { Terminal } from '@xterm/xterm'

interface RowFactory {
  _addStyle: (cell: HTMLElement, style: string) => void
}

/** Private to xterm.js. The terminal's end-to-end test fails if an update moves it. */
interface Innards {
  _core: { _renderService: { _renderer: { value: { _rowFactory: RowFactory } } } }
}

/** Stands in for a <style> element, and keeps what it is given in a sheet. */
function standIn(element: HTMLElement, sheet: CSSStyleSheet): HTMLElement {
  return Object.defineProperty(element, 'textContent', {
    set: (rules: string) => sheet.replaceSync(rules),
  })
}

/**
 * xterm.js styles itself through <style> elements and style attributes, both of which the page's
 * policy refuses. Opened here, it uses the CSS object model. Returns what removes its sheets.
 */
export function openUnderPolicy(xterm: Terminal, frame: HTMLElement): () => void {
  const sheets: CSSStyleSheet[] = []
  const plain: (tag: string) => HTMLElement = document.createElement.bind(document)
  const create = (tag: string): HTMLElement => {
    if (tag !== 'style') return plain(tag)
    const sheet = new CSSStyleSheet()
    sheets.push(sheet)
    return standIn(plain('template'), sheet)
  }

  // Its option `documentOverride` reaches neither the scroll bar nor the rows.
  Object.defineProperty(document, 'createElement', { value: create, configurable: true })
  try {
    xterm.open(frame)
  } finally {
    Reflect.deleteProperty(document, 'createElement')
  }
  document.adoptedStyleSheets = [...document.adoptedStyleSheets, ...sheets]

  const { _rowFactory } = (xterm as unknown as Innards)._core._renderService._renderer.value
  _rowFactory._addStyle = (cell, style): void => {
    cell.style.cssText += style
  }

  return () => {
    document.adoptedStyleSheets = document.adoptedStyleSheets.filter((one) => !sheets.includes(one))
  }
}
