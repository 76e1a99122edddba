/** A browser's history, of which the entry at depth 0 is the one that the page was opened at. */
export interface Entries {
  depth: () => number
  push: (depth: number) => void
  /** Takes a while, and ends in a call of `moved`. */
  back: (steps: number) => void
}

export interface Trail {
  /** To be called when something has opened or closed. */
  settle: () => void
  /** To be called when the history has moved. Gives what the person has stepped out of, topmost first. */
  moved: () => (() => void)[]
}

/** Keeps one history entry for each thing that is open. `open` gives their closers, topmost last. */
export function createTrail(entries: Entries, open: () => (() => void)[]): Trail {
  let returning = false

  function settle(): void {
    if (returning) return
    const wanted = open().length
    for (let depth = entries.depth(); depth < wanted; depth++) entries.push(depth + 1)
    returning = entries.depth() > wanted
    if (returning) entries.back(entries.depth() - wanted)
  }

  function moved(): (() => void)[] {
    const left = returning ? [] : open().slice(entries.depth()).reverse()
    returning = false
    return left
  }

  return { settle, moved }
}
