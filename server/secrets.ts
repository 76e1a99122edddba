import { createHash, randomBytes, randomInt } from 'node:crypto'

/** Starts with the time, so that new rows land together in an index. */
export function newId(): string {
  return Date.now().toString(36).padStart(9, '0') + randomBytes(8).toString('hex')
}

/** Hexadecimal, because chat apps read `_` and `-` in a link as formatting or as its end. */
export function newSecret(bytes = 16): string {
  return randomBytes(bytes).toString('hex')
}

export function newMailedCode(digits = 6): string {
  return String(randomInt(10 ** digits)).padStart(digits, '0')
}

export function digest(...parts: string[]): string {
  return createHash('sha256').update(JSON.stringify(parts)).digest('base64url')
}
