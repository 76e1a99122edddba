import { cleanExif } from './jpeg'
import { ensure, viewOf, type Surgery } from './surgery'

const HEADER_BYTES = 12
const HAS_XMP = 0b100
const NEEDED = new Set(['VP8 ', 'VP8L', 'ALPH', 'ANIM', 'ANMF', 'ICCP'])

export async function cleanWebp(photo: Surgery): Promise<void> {
  const whole = 8 + (await photo.number(4, 4, true))
  ensure(whole >= HEADER_BYTES && whole <= photo.size)
  let dropped = 0
  for (let at = HEADER_BYTES; at < whole;) {
    const type = await photo.text(at, 4)
    const length = await photo.number(at + 4, 4, true)
    const body = at + 8
    ensure(body + length <= whole)
    const end = Math.min(whole, body + length + (length % 2))
    if (type === 'VP8X') {
      photo.replace(body, body + 1, Uint8Array.of((await photo.number(body, 1)) & ~HAS_XMP))
    } else if (type === 'EXIF') {
      await photo.within(body, body + length, cleanExif)
    } else if (!NEEDED.has(type)) {
      photo.replace(at, end)
      dropped += end - at
    }
    at = end
  }
  const size = new Uint8Array(4)
  viewOf(size).setUint32(0, whole - 8 - dropped, true)
  photo.replace(4, 8, size)
  photo.replace(whole, photo.size)
}
