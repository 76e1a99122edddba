export interface Bounds {
  x: number
  y: number
  width: number
  height: number
}

export const SMALLEST = { width: 800, height: 560 }
const USUAL = { width: 1120, height: 740 }
/** Enough of a window to take hold of. */
const GRIP = 80

function overlap(start: number, size: number, otherStart: number, otherSize: number): number {
  return Math.min(start + size, otherStart + otherSize) - Math.max(start, otherStart)
}

/** The saved place if it is still on a display. Without `x` and `y`, a window is centred. */
export function placeWindow(saved: Bounds | null, displays: Bounds[]): Partial<Bounds> {
  if (!saved) return USUAL
  const reachable = displays.some(
    (area) =>
      overlap(saved.x, saved.width, area.x, area.width) >= GRIP &&
      overlap(saved.y, GRIP, area.y, area.height) >= GRIP / 2,
  )
  return reachable ? saved : USUAL
}
