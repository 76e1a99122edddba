const MODIFIER = /^(Control|Alt|Shift|Meta)(Left|Right)$/

/** A `KeyboardEvent.code` as the global hook names it, so that a key chosen by either works in both. */
export function nameOfCode(code: string): string {
  const [, modifier, side] = MODIFIER.exec(code) ?? []
  if (!modifier) return code.replace(/^(Key|Digit)(?=.$)/, '')
  return (modifier === 'Control' ? 'Ctrl' : modifier) + (side === 'Right' ? side : '')
}
