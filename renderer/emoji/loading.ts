import { shallowRef } from 'vue'
import type { Catalogue, Emoji } from './catalogue'

/** Every system that runs the app can draw the emoji up to this version. */
const SAFE_VERSION = 11
const SIZE = 16

/** A missing emoji comes out as a box in the text's colour, or as its parts side by side. */
function canDraw(glyph: string): boolean {
  const pen = new OffscreenCanvas(SIZE, SIZE).getContext('2d')
  if (!pen) return true
  pen.font = `${SIZE}px sans-serif`
  pen.textBaseline = 'top'
  pen.fillText(glyph, 0, 0)
  const coloured = pen.getImageData(0, 0, SIZE, SIZE).data.some((value, at) => at % 4 < 3 && value)
  return coloured && pen.measureText(glyph).width < SIZE * 1.8
}

function drawable(all: Emoji[]): Emoji[] {
  const verdicts = new Map<number, boolean>()
  return all.filter(({ version, glyph }) => {
    if (!verdicts.has(version)) verdicts.set(version, version <= SAFE_VERSION || canDraw(glyph))
    return verdicts.get(version)
  })
}

/** Null until someone has needed it. */
export const catalogue = shallowRef<Catalogue | null>(null)

export async function loadCatalogue(): Promise<Catalogue> {
  const { readCatalogue } = await import('./data')
  if (!catalogue.value) {
    const { all, byShortcode } = readCatalogue()
    catalogue.value = { all: drawable(all), byShortcode }
  }
  return catalogue.value
}
