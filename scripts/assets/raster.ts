import { Resvg } from '@resvg/resvg-js'

export function png(drawing: string, size: number): Buffer {
  const options = {
    fitTo: { mode: 'width', value: size },
    font: { loadSystemFonts: false },
  } as const
  return new Resvg(drawing, options).render().asPng()
}

/** A Windows icon: a directory, then one PNG for each size. */
export function ico(drawing: string, sizes: number[]): Buffer {
  const images = sizes.map((size) => ({ size, data: png(drawing, size) }))
  const directory = Buffer.alloc(6 + 16 * images.length)
  directory.writeUInt16LE(1, 2)
  directory.writeUInt16LE(images.length, 4)

  let offset = directory.length
  for (const [index, { size, data }] of images.entries()) {
    const entry = directory.subarray(6 + 16 * index)
    // The format spells 256 as 0.
    entry.fill(size % 256, 0, 2)
    entry.writeUInt16LE(1, 4)
    entry.writeUInt16LE(32, 6)
    entry.writeUInt32LE(data.length, 8)
    entry.writeUInt32LE(offset, 12)
    offset += data.length
  }
  return Buffer.concat([directory, ...images.map(({ data }) => data)])
}
