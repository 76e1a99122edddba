/** What a terminal obeys, and what reorders or breaks a line. A tab is harmless. */
const CONTROL = /(?!\t)[\p{Cc}\u2028\u2029\u202A-\u202E\u2066-\u2069]/gu

/** Controls are spelt as JSON spells them, so this is safe for a line of JSON too. */
export function plainLine(text: string): string {
  return text.replace(CONTROL, (found) => `\\u${found.charCodeAt(0).toString(16).padStart(4, '0')}`)
}

/** Further lines are indented, so that no text can pass for another person's message. */
export function plainLines(text: string): string {
  return text.split(/\r?\n/).map(plainLine).join('\n    ')
}
