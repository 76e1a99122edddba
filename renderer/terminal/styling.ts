/**
 * xterm.js styles itself through <style> elements and style attributes, both of which the page's
 * policy refuses. Here it gets elements that do the same through the CSS object model.
 */
export class Styling {
  /** For xterm's `documentOverride`. */
  readonly document: Document = new Proxy(document, {
    get: (target, key): unknown => {
      if (key === 'createElement') return this.create
      const value: unknown = Reflect.get(target, key)
      return typeof value === 'function' ? value.bind(target) : value
    },
  })
  private readonly sheets: CSSStyleSheet[] = []
  private readonly plain: (tag: string) => HTMLElement = document.createElement.bind(document)

  /** The scroll bar's style is made on the real document, whatever the override says. */
  during(open: () => void): void {
    Object.defineProperty(document, 'createElement', { value: this.create, configurable: true })
    try {
      open()
    } finally {
      Reflect.deleteProperty(document, 'createElement')
    }
  }

  dispose(): void {
    const others = document.adoptedStyleSheets.filter((sheet) => !this.sheets.includes(sheet))
    document.adoptedStyleSheets = others
  }

  private readonly create = (tag: string): HTMLElement => {
    if (tag === 'style') return this.styleElement()
    const element = this.plain(tag)
    if (tag !== 'span') return element
    element.setAttribute = (name, value): void => {
      if (name === 'style') element.style.cssText = value
      else Element.prototype.setAttribute.call(element, name, value)
    }
    return element
  }

  private styleElement(): HTMLElement {
    const sheet = new CSSStyleSheet()
    this.sheets.push(sheet)
    document.adoptedStyleSheets = [...document.adoptedStyleSheets, sheet]
    return Object.defineProperty(this.plain('template'), 'textContent', {
      set: (rules: string) => sheet.replaceSync(rules),
    })
  }
}
