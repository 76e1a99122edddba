import type { Anchor } from './scrolling'

const REMEMBERED = 200

/** Where the reader left each timeline that was not left at its end, the latest last. */
const places = new Map<string, Anchor>()

export function placeIn(timeline: string): Anchor | undefined {
  return places.get(timeline)
}

export function leaveAt(timeline: string, place: Anchor | undefined): void {
  places.delete(timeline)
  if (place) places.set(timeline, place)
  for (const oldest of [...places.keys()].slice(0, -REMEMBERED)) places.delete(oldest)
}
