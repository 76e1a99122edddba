import type { Settings } from '../../client/bridge'

const DARK = '(prefers-color-scheme: dark)'
const CONDITIONS = { system: DARK, dark: 'all', light: 'not all' }

let darkRules: CSSMediaRule[] | undefined

/** A page cannot change what the system prefers, so the rules that ask about it are changed instead. */
export function applyTheme(theme: Settings['theme']): void {
  if (theme === 'system' && !darkRules) return
  darkRules ??= [...document.styleSheets]
    // An extension's sheets cannot be read.
    .filter(({ href }) => href?.startsWith(location.origin))
    .flatMap((sheet) => [...sheet.cssRules])
    .filter((rule) => rule instanceof CSSMediaRule)
    .filter(({ media }) => media.mediaText === DARK)
  for (const { media } of darkRules) media.mediaText = CONDITIONS[theme]
  document.documentElement.style.colorScheme = theme === 'system' ? '' : theme
}
