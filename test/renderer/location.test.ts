import { appendFileSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { basename, join } from 'node:path'
import fc from 'fast-check'
import { afterAll, beforeEach, expect, it } from 'vitest'
import { removeLocation } from '../../renderer/files/location/remove'
import { UnsafePhoto } from '../../renderer/files/location/surgery'
import { locate, paint, PHOTO_TOOLS, pixelsOf, placesIn, tagsOf, TOWN } from '../support/photos'
import { whyUnavailable } from '../support/system'

const FORMATS = ['jpg', 'png', 'webp', 'tiff', 'heic', 'avif']
const folder = mkdtempSync(join(tmpdir(), 'parlor-photos-'))
const at = (name) => join(folder, name)
const made = {}
const photo = (format) => (made[format] ??= locate(paint(at(`photo.${format}`))))
const clean = async (bytes) =>
  Buffer.from(await (await removeLocation(new Blob([bytes]))).arrayBuffer())

beforeEach(({ skip }) => {
  const reason = whyUnavailable(...PHOTO_TOOLS)
  if (reason) skip(reason)
})
afterAll(() => rmSync(folder, { recursive: true }))

async function expectOnlyLocationGone(file) {
  const before = tagsOf(file)
  expect(placesIn(before)).toContain('GPS:GPSLatitude')
  const cleaned = at(`clean-${basename(file)}`)
  writeFileSync(cleaned, await clean(readFileSync(file)))

  const after = tagsOf(cleaned)
  expect(placesIn(after)).toEqual([])
  expect(readFileSync(cleaned).includes(TOWN)).toBe(false)
  expect(after['IFD0:Orientation']).toBe(6)
  expect(after['ExifTool:Warning']).toBeUndefined()
  expect(pixelsOf(cleaned)).toBe(pixelsOf(file))
}

it.each(FORMATS)('takes the location from a %s, and leaves pixels and orientation', (format) =>
  expectOnlyLocationGone(photo(format)),
)

it('reaches a thumbnail, a second picture and a film after the end of a progressive JPEG', async () => {
  const file = paint(at('motion.jpg'), '640x480', '-interlace', 'Plane')
  locate(file, '-ExifByteOrder=II', `-ThumbnailImage<=${photo('jpg')}`)
  appendFileSync(file, readFileSync(photo('jpg')))
  appendFileSync(file, `\0\0\0\x10ftypmp42\0\0\0\0 filmed in ${TOWN}`)
  await expectOnlyLocationGone(file)
})

it('empties the film of a HEIC motion photo', async () => {
  const film = Buffer.from(`\0\0\0\0mpvd filmed in ${TOWN}`)
  film.writeUInt32BE(film.length)
  writeFileSync(at('motion.heic'), Buffer.concat([readFileSync(photo('heic')), film]))
  await expectOnlyLocationGone(at('motion.heic'))
})

it('leaves alone what is no photo, and refuses a photo that it cannot follow', async () => {
  for (const text of ['', 'II', 'RIFF....WAVE', '\0\0\0\x10ftypmp42\0\0\0\0']) {
    expect((await clean(text)).toString()).toBe(text)
  }
  for (const text of ['II+\0\x08\0\0\0', 'FUJIFILMCCD-RAW', 'II*\0\x7f\0\0\0']) {
    await expect(clean(text)).rejects.toThrow(UnsafePhoto)
  }
})

it('gives up on a file of endless padding', async () => {
  const padded = Buffer.alloc(20_000_000, 0xff).fill(0xd8, 1, 2)
  await expect(clean(padded)).rejects.toThrow(UnsafePhoto)
})

it.each(FORMATS)('cleans or refuses a damaged %s, and never makes it larger', async (format) => {
  const whole = readFileSync(photo(format))
  // In each of these formats, the structure lies near one end or the other.
  const place = fc
    .integer({ min: -1200, max: 1200 })
    .map((n) => (n + 9 * whole.length) % whole.length)
  const damage = fc.array(fc.tuple(place, fc.nat(255)), { maxLength: 6 })
  await fc.assert(
    fc.asyncProperty(damage, fc.option(place, { freq: 2 }), async (changes, cut) => {
      const bytes = Buffer.from(whole.subarray(0, cut ?? whole.length))
      for (const [index, byte] of changes) bytes[index] = byte
      const cleaned = await clean(bytes).catch((error) => error)
      if (cleaned instanceof Error) return void expect(cleaned).toBeInstanceOf(UnsafePhoto)
      expect(cleaned.length).toBeLessThanOrEqual(bytes.length)
      // A file that is merely cut short keeps all its pointers, and so has no excuse.
      if (changes.length === 0) expect(cleaned.includes(TOWN)).toBe(false)
    }),
    { seed: 4, numRuns: 300 },
  )
})
