import { cleanExif } from './jpeg'
import { ensure, viewOf, type Surgery } from './surgery'

const SIGNATURE_BYTES = 8
const MOST_EXIF_BYTES = 1024 * 1024
/** What draws the picture. Text and private chunks can hold anything, compressed at that. */
const NEEDED =
  /^([A-Z]...|tRNS|cHRM|gAMA|iCCP|sBIT|sRGB|cICP|mDC[Vv]|cLL[Ii]|bKGD|hIST|pHYs|sPLT|acTL|fcTL|fdAT)$/

function checksum(bytes: Uint8Array): Uint8Array<ArrayBuffer> {
  let sum = ~0
  for (const byte of bytes) {
    sum ^= byte
    for (let bit = 0; bit < 8; bit++) sum = (sum >>> 1) ^ (sum & 1 ? 0xedb88320 : 0)
  }
  const written = new Uint8Array(4)
  viewOf(written).setInt32(0, ~sum)
  return written
}

export async function cleanPng(photo: Surgery): Promise<void> {
  for (let at = SIGNATURE_BYTES; ;) {
    const length = await photo.number(at, 4)
    const type = await photo.text(at + 4, 4)
    const end = at + 12 + length
    ensure(end <= photo.size && /^[A-Za-z]{4}$/.test(type))
    if (type === 'IEND') return photo.replace(end, photo.size)
    if (type === 'eXIf') {
      ensure(length <= MOST_EXIF_BYTES)
      const chunk = new Blob([type, await photo.part(at + 8, end - 4, cleanExif)])
      photo.replace(at + 4, end, chunk, checksum(new Uint8Array(await chunk.arrayBuffer())))
    } else if (!NEEDED.test(type)) photo.replace(at, end)
    at = end
  }
}
