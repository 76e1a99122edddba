import { ensure, type Surgery } from './surgery'
import { cleanTiff } from './tiff'

const START_OF_SCAN = 0xda
const END_OF_IMAGE = 0xd9
const APP0 = 0xe0
const APP1 = 0xe1
const COMMENT = 0xfe
const EXIF = 'Exif\0'
const EXIF_HEADER_BYTES = 6
const SCAN_STEP_BYTES = 128 * 1024
/** The only notes that bear on how the pixels look. */
const NEEDED = /^(JFIF\0|ICC_PROFILE\0|Adobe)/

/** Where the next marker is: compressed pixels hold 0xFF only before 0 or a restart. */
async function endOfScan(photo: Surgery, start: number): Promise<number> {
  for (let from = start; from < photo.size - 1; from += SCAN_STEP_BYTES - 1) {
    const bytes = await photo.bytes(from, Math.min(SCAN_STEP_BYTES, photo.size - from))
    for (let at = bytes.indexOf(0xff); at >= 0; at = bytes.indexOf(0xff, at + 1)) {
      const next = bytes[at + 1] ?? 0
      if (next !== 0 && (next < 0xd0 || next > 0xd7)) return from + at
    }
  }
  return photo.size
}

async function clean(photo: Surgery, isThumbnail: boolean): Promise<void> {
  ensure((await photo.number(0, 2)) === 0xffd8)
  for (let at = 2; at < photo.size;) {
    const [lead, marker = 0] = await photo.bytes(at, 2)
    ensure(lead === 0xff)
    if (marker === 0xff) {
      at++
      continue
    }
    // Further pictures and a motion photo's film follow the end, each with a location of its own.
    if (marker === END_OF_IMAGE) return photo.replace(at + 2, photo.size)

    const body = at + 4
    const end = at + 2 + (await photo.number(at + 2, 2))
    ensure(marker >= 0xc0 && (marker < 0xd0 || marker > 0xd8) && body <= end && end <= photo.size)
    if (marker >= APP0 && marker <= COMMENT) {
      const label = await photo.text(body, Math.min(12, end - body))
      if (marker === APP1 && label.startsWith(EXIF) && !isThumbnail) {
        await photo.within(body + EXIF_HEADER_BYTES, end, cleanExif)
      } else if (marker === COMMENT || !NEEDED.test(label)) photo.replace(at, end)
    }
    at = marker === START_OF_SCAN ? await endOfScan(photo, end) : end
  }
}

export function cleanJpeg(photo: Surgery): Promise<void> {
  return clean(photo, false)
}

/** An EXIF block, in whichever format's file. Some writers repeat JPEG's label before it. */
export async function cleanExif(block: Surgery): Promise<void> {
  const start = (await block.text(0, EXIF.length)) === EXIF ? EXIF_HEADER_BYTES : 0
  await block.within(start, block.size, (tiff) =>
    cleanTiff(tiff, { embedded: (thumbnail) => clean(thumbnail, true) }),
  )
}
