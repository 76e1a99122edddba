import { ensure, viewOf, type Operation, type Surgery } from './surgery'

const ENTRY_BYTES = 12
const MOST_DIRECTORIES = 2000
/** By the number of an entry's type. */
const VALUE_BYTES = [0, 1, 1, 2, 4, 8, 1, 1, 2, 4, 8, 4, 8, 4]

const GPS = 0x8825
const MAKER_NOTES = 0x927c
const JPEG_START = 0x201
const JPEG_LENGTH = 0x202
/** Sub-pictures, EXIF and interoperability. */
const DIRECTORIES = new Set([0x14a, 0x8769, 0xa005])
/** XMP, IPTC, Photoshop's resources and content credentials: each can name a place. */
const DESCRIPTIONS = new Set([0x2bc, 0x83bb, 0x8649, 0xcd41])

interface Entry {
  tag: number
  count: number
  /** Where its value lies, which for four bytes or fewer is in the entry itself. */
  start: number
  end: number
  bytes: Uint8Array<ArrayBuffer>
}

interface Options {
  /** For a thumbnail, which has metadata of its own. */
  embedded: Operation
  keepMakerNotes?: boolean
}

/** Cleans a TIFF file, or the EXIF block of another, without moving anything in it. */
export async function cleanTiff(photo: Surgery, options: Options): Promise<void> {
  const order = await photo.text(0, 4)
  ensure(order === 'II*\0' || order === 'MM\0*')
  const little = order.startsWith('I')
  const pointerAt = (at: number): Promise<number> => photo.number(at, 4, little)

  async function entriesAt(directory: number): Promise<Entry[]> {
    const entries: Entry[] = []
    const length = await photo.number(directory, 2, little)
    for (let index = 0; index < length; index++) {
      const at = directory + 2 + index * ENTRY_BYTES
      const bytes = (await photo.bytes(at, ENTRY_BYTES)).slice()
      const view = viewOf(bytes)
      const count = view.getUint32(4, little)
      const size = count * (VALUE_BYTES[view.getUint16(2, little)] ?? 1)
      const start = size > 4 ? view.getUint32(8, little) : at + 8
      entries.push({ tag: view.getUint16(0, little), count, start, end: start + size, bytes })
    }
    return entries
  }

  function blankValue({ start, end }: Entry): void {
    if (end - start > 4) photo.blank(start, end)
  }

  async function blankDirectory(directory: number): Promise<void> {
    if (directory === 0) return
    const entries = await entriesAt(directory)
    entries.forEach(blankValue)
    photo.blank(directory, directory + 2 + entries.length * ENTRY_BYTES)
  }

  function isUnwanted({ tag }: Entry): boolean {
    return tag === GPS || DESCRIPTIONS.has(tag) || (tag === MAKER_NOTES && !options.keepMakerNotes)
  }

  // A set visits what is added on the way, and each once, so a loop of pointers ends.
  const directories = new Set([await pointerAt(4)])
  for (const directory of directories) {
    if (directory === 0) continue
    ensure(directory >= 8 && directories.size <= MOST_DIRECTORIES)
    const entries = await entriesAt(directory)
    const end = directory + 2 + entries.length * ENTRY_BYTES
    const next = await photo.bytes(end, 4)
    directories.add(await pointerAt(end))

    for (const entry of entries) {
      if (entry.tag === GPS) await blankDirectory(await pointerAt(entry.start))
      else if (isUnwanted(entry)) blankValue(entry)
      else if (DIRECTORIES.has(entry.tag)) {
        for (let at = entry.start; at < entry.end; at += 4) directories.add(await pointerAt(at))
      }
    }

    const [start, length] = [JPEG_START, JPEG_LENGTH].map((wanted) =>
      entries.find(({ tag }) => tag === wanted),
    )
    if (start && length) {
      const from = await pointerAt(start.start)
      const size = await photo.number(length.start, Math.min(4, length.end - length.start), little)
      if (size > 0) await photo.within(from, from + size, options.embedded)
    }

    const kept = entries.filter((entry) => !isUnwanted(entry))
    if (kept.length === entries.length) continue
    const table = new Uint8Array(end + 4 - directory)
    viewOf(table).setUint16(0, kept.length, little)
    kept.forEach(({ bytes }, index) => table.set(bytes, 2 + index * ENTRY_BYTES))
    table.set(next, 2 + kept.length * ENTRY_BYTES)
    photo.replace(directory, end + 4, table)
  }
}
