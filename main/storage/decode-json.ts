import { readFileSync } from 'node:fs'

/** Reads a JSON object as editors save it: UTF-8 or UTF-16, with or without a byte-order mark. */
export function decodeJson(file: string): Record<string, unknown> {
  const bytes = readFileSync(file)
  const big = bytes[0] === 0xfe || bytes[0] === 0
  const little = bytes[0] === 0xff || bytes[1] === 0
  const text = new TextDecoder(big || little ? 'utf-16le' : 'utf-8').decode(
    big ? bytes.swap16() : bytes,
  )
  const value: unknown = JSON.parse(text)
  if (typeof value !== 'object' || value === null || Array.isArray(value)) {
    throw new Error('Expected a JSON object')
  }
  return value as Record<string, unknown>
}
