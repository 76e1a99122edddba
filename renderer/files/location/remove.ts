import { cleanHeif } from './heif'
import { cleanJpeg } from './jpeg'
import { cleanPng } from './png'
import { Surgery, UnsafePhoto, type Operation } from './surgery'
import { cleanTiff } from './tiff'
import { cleanWebp } from './webp'

const HEIF_BRAND = /^.{4}ftyp(.{4})*?(hei[cxms]|hev[cxms]|mif[12]|msf1|avi[fs])/s
/** BigTIFF, boxed JPEG XL, and the raw formats of Olympus, Panasonic, Fujifilm and Canon. */
const OUT_OF_REACH = /^(II\+\0|MM\0\+|\0\0\0.JXL |IIR[OS]|MMOR|IIU\0|FUJIFILMCCD|.{4}ftypcrx )/s

function operationFor(head: string): Operation | null {
  if (OUT_OF_REACH.test(head)) throw new UnsafePhoto()
  if (head.startsWith('\xff\xd8\xff')) return cleanJpeg
  if (head.startsWith('\x89PNG\r\n\x1a\n')) return cleanPng
  if (/^RIFF.{4}WEBP/s.test(head)) return cleanWebp
  if (/^(II\*\0|MM\0\*)/.test(head)) {
    // A raw photo is a TIFF that cannot be developed without its maker's notes.
    return (photo) => cleanTiff(photo, { embedded: cleanJpeg, keepMakerNotes: true })
  }
  return HEIF_BRAND.test(head) ? cleanHeif : null
}

/**
 * The photo without its location, and with its pixels and orientation as they were. A file is a
 * photo by its first bytes, and any other comes back as it is. Throws `UnsafePhoto`.
 */
export async function removeLocation(file: Blob): Promise<Blob> {
  // A folder, or a file that has gone, claims to be empty and fails only when it is read whole.
  if (file.size === 0) await file.arrayBuffer()
  const photo = new Surgery(file)
  await operationFor(await photo.text(0, 64))?.(photo)
  return photo.result()
}
