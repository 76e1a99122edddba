import fc from 'fast-check'
import { expect, it } from 'vitest'
import { safeFileName } from '../../main/files/file-name'

it.each([
  ['Résumé 2026 (最終).pdf', 'Résumé 2026 (最終).pdf'],
  ['../../.bashrc', '_.._.bashrc'],
  ['C:\\Users\\a.txt:stream', 'C__Users_a.txt_stream'],
  ['photo\u202Egpj.exe', 'photo_gpj.exe'],
  ['NUL.txt', '_NUL.txt'],
  [' .. ', 'file'],
  [`${'長'.repeat(255)}.tar`, `${'長'.repeat(75)}.tar`],
])('saves %j as %j', (given, saved) => expect(safeFileName(given)).toBe(saved))

it('makes one visible name of bounded length out of anything', () => {
  const piece = fc.oneof(
    fc.constantFrom('.', '..', '/', '\\', ' ', 'con', '\0'),
    fc.string({ unit: 'binary', maxLength: 80 }),
  )
  fc.assert(
    fc.property(fc.array(piece), (pieces) => {
      const name = safeFileName(pieces.join(''))
      expect(name).toMatch(/^[^\s./\\\0]([^/\\\0]*[^\s./\\\0])?$/)
      expect(Buffer.byteLength(name)).toBeLessThan(240)
    }),
    { seed: 7, numRuns: 1000 },
  )
})
