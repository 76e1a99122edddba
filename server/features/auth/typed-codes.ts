import { randomInt } from 'node:crypto'
import { digest } from '../../secrets'

/** Without the letters and digits that look alike. */
const SIGNS = 'abcdefghjkmnpqrstuvwxyz23456789'

/** A secret for people to copy by hand, in groups of four signs. Each group holds 19.8 bits. */
export function newTypedCode(groups: number): string {
  const group = (): string =>
    Array.from({ length: 4 }, () => SIGNS[randomInt(SIGNS.length)]).join('')
  return Array.from({ length: groups }, group).join('-')
}

export function hashTypedCode(holder: string, code: string): string {
  return digest(holder, code.replaceAll('-', '').toLowerCase())
}
