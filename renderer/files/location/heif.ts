import { cleanExif } from './jpeg'
import { ensure, filler, type Surgery } from './surgery'

interface Span {
  start: number
  end: number
}

/** The span is that of its content. */
interface Box extends Span {
  type: string
  header: number
}

const EMPTY_XMP = '<x:xmpmeta xmlns:x="adobe:ns:meta/"/>'
const SPACE = 0x20
const IN_FILE = 0
const IN_DATA_BOX = 1

async function boxesIn(photo: Surgery, { start, end }: Span): Promise<Box[]> {
  const boxes: Box[] = []
  for (let header = start; header < end;) {
    const stated = await photo.number(header, 4)
    const wide = stated === 1
    const size = wide ? await photo.number(header + 8, 8) : stated || end - header
    const type = await photo.text(header + 4, 4)
    const box = { type, header, start: header + (wide ? 16 : 8), end: header + size }
    ensure(box.start <= box.end && box.end <= end)
    boxes.push(box)
    header = box.end
  }
  return boxes
}

/** The type of each item, by its id. */
async function itemTypes(photo: Surgery, list: Box): Promise<Map<number, string>> {
  const types = new Map<number, string>()
  const countBytes = (await photo.number(list.start, 1)) === 0 ? 2 : 4
  for (const { start } of await boxesIn(photo, { ...list, start: list.start + 4 + countBytes })) {
    const version = await photo.number(start, 1)
    ensure(version >= 2)
    const idBytes = version === 2 ? 2 : 4
    types.set(await photo.number(start + 4, idBytes), await photo.text(start + 6 + idBytes, 4))
  }
  return types
}

/** Where the wanted items lie. */
async function itemSpans(
  photo: Surgery,
  places: Box,
  data: Box | undefined,
  wanted: (id: number) => boolean,
): Promise<Map<number, Span>> {
  let at = places.start
  const next = (length: number): Promise<number> => {
    at += length
    ensure(at <= places.end)
    return photo.number(at - length, length)
  }
  const version = (await next(4)) >>> 24
  const [first, second] = [await next(1), await next(1)]
  const idBytes = version < 2 ? 2 : 4

  const spans = new Map<number, Span>()
  for (let left = await next(idBytes); left > 0; left--) {
    const id = await next(idBytes)
    const method = version > 0 ? (await next(2)) & 15 : IN_FILE
    await next(2)
    const base = await next(second >> 4)
    for (let extents = await next(2); extents > 0; extents--) {
      if (version > 0) await next(second & 15)
      const [offset, length] = [await next(first >> 4), await next(first & 15)]
      if (!wanted(id)) continue
      const origin = method === IN_FILE ? 0 : method === IN_DATA_BOX ? data?.start : undefined
      ensure(origin !== undefined && !spans.has(id))
      const start = origin + base + offset
      ensure(length > 0 && start + length <= photo.size)
      spans.set(id, { start, end: start + length })
    }
  }
  return spans
}

async function cleanItems(photo: Surgery, meta: Box): Promise<void> {
  const boxes = await boxesIn(photo, { ...meta, start: meta.start + 4 })
  const [list, places, data] = ['iinf', 'iloc', 'idat'].map((wanted) =>
    boxes.find(({ type }) => type === wanted),
  )
  ensure(list !== undefined && places !== undefined)
  const types = await itemTypes(photo, list)
  const wanted = (id: number): boolean => /^(Exif|mime|uri )$/.test(types.get(id) ?? 'uri ')

  for (const [id, { start, end }] of await itemSpans(photo, places, data, wanted)) {
    if (types.get(id) === 'Exif') {
      await photo.within(start + 4 + (await photo.number(start, 4)), end, cleanExif)
    } else if (types.get(id) === 'mime' && end - start >= EMPTY_XMP.length) {
      photo.replace(start, end, EMPTY_XMP, filler(end - start - EMPTY_XMP.length, SPACE))
    } else photo.blank(start, end)
  }
}

function free(photo: Surgery, box: Box): void {
  photo.replace(box.header + 4, box.header + 8, 'free')
  photo.blank(box.start, box.end)
}

async function cleanSequence(photo: Surgery, parent: Box): Promise<void> {
  for (const box of await boxesIn(photo, parent)) {
    if (box.type === 'trak' && parent.type === 'moov') await cleanSequence(photo, box)
    else if (box.type === 'meta') await cleanItems(photo, box)
    else if (box.type === 'udta' || box.type === 'uuid') free(photo, box)
  }
}

/** HEIC and AVIF. Their parts are found by offset, so nothing may move. */
export async function cleanHeif(photo: Surgery): Promise<void> {
  const boxes = await boxesIn(photo, { start: 0, end: photo.size })
  ensure(boxes.some(({ type }) => type === 'meta' || type === 'moov'))
  for (const box of boxes) {
    if (box.type === 'meta') await cleanItems(photo, box)
    else if (box.type === 'moov') await cleanSequence(photo, box)
    // Among the rest are a motion photo's film and makers' trailers.
    else if (box.type !== 'ftyp' && box.type !== 'mdat') free(photo, box)
  }
}
