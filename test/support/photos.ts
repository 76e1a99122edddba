import { execFileSync } from 'node:child_process'
import { extname } from 'node:path'

export const PHOTO_TOOLS = ['convert', 'exiftool', 'heif-enc', 'heif-convert']
export const TOWN = 'Hiddenville'

const run = (program, ...args) =>
  execFileSync(program, args, { encoding: 'utf8', stdio: ['ignore', 'pipe', 'pipe'] })
const isHeif = (file) => ['.heic', '.avif'].includes(extname(file))

/** Red above and blue below, in the format that the name asks for. */
export function paint(file, size = '96x64', ...options) {
  const plain = isHeif(file) ? `${file}.png` : file
  run('convert', '-size', size, 'gradient:red-blue', '-depth', '8', ...options, plain)
  if (isHeif(file)) run('heif-enc', ...(file.endsWith('.avif') ? ['-A'] : []), '-o', file, plain)
  return file
}

/** As a phone would: a position in EXIF and in XMP, a town, and a quarter turn to the right. */
export function locate(file, ...more) {
  const tags = [
    '-GPS:GPSLatitude=48.8583',
    '-GPS:GPSLatitudeRef=N',
    '-GPS:GPSLongitude=2.2945',
    '-GPS:GPSLongitudeRef=E',
    `-GPS:GPSAreaInformation=${TOWN}`,
    '-XMP:GPSLatitude=48.8583',
    `-XMP:City=${TOWN}`,
    `-IPTC:City=${TOWN}`,
    '-EXIF:Orientation#=6',
  ]
  run('exiftool', '-q', '-overwrite_original', ...more, ...tags, file)
  return file
}

/** All that exiftool finds, embedded pictures included, by `Group:Name`. */
export function tagsOf(file) {
  return JSON.parse(run('exiftool', '-json', '-a', '-ee', '-n', '-G1', file))[0]
}

export function placesIn(tags) {
  return Object.keys(tags).filter((name) => /gps|city/i.test(name))
}

/** A hash of the decoded pixels. */
export function pixelsOf(file) {
  if (isHeif(file)) run('heif-convert', file, `${file}.decoded.png`)
  return run('convert', isHeif(file) ? `${file}.decoded.png` : file, '-format', '%#', 'info:')
}
