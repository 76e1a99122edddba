import type { StoredFile } from '../../protocol/files'
import { fit, type Size } from './pictures'

const ROOM = { width: 420, height: 320 }
const UNKNOWN = { width: 320, height: 200 }
/** Enough to click, and to say that it could not be loaded. */
const LEAST = { width: 120, height: 96 }

/** The place of a picture or a video, known before any of it has loaded. */
export function placeOf(
  { width, height }: StoredFile,
  least: Size = LEAST,
): Record<string, string> {
  const size = width && height ? fit({ width, height }, ROOM) : UNKNOWN
  const wide = Math.max(least.width, size.width)
  const high = Math.max(least.height, size.height)
  return { inlineSize: `${wide}px`, aspectRatio: `${wide} / ${high}` }
}
