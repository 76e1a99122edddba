import type { Limits } from '../../protocol/limits'

export interface TypingUpdate {
  active: boolean
  text?: string
}

export interface Typist {
  /** A keystroke. `text` is given only if others may read it. */
  type: (text?: string) => void
  stop: () => void
  /** A message has gone out, which ends the typing by itself. */
  finish: () => void
}

/** Tells others of typing at half the permitted rate at most, and always ends on the latest state. */
export function createTypist(
  limits: () => Pick<Limits, 'typing_ms' | 'typing_per_second'>,
  tell: (update: TypingUpdate) => void,
): Typist {
  let wanted: TypingUpdate = { active: false }
  let told = wanted
  let toldAt = 0
  let resting = false

  function flush(): void {
    if (resting) return
    const { typing_ms, typing_per_second } = limits()
    const fading = wanted !== told && wanted.active && Date.now() - toldAt >= typing_ms / 3
    if (wanted.active === told.active && wanted.text === told.text && !fading) return
    told = wanted
    toldAt = Date.now()
    resting = true
    setTimeout(() => {
      resting = false
      flush()
    }, 2000 / typing_per_second)
    tell(told)
  }

  function want(update: TypingUpdate): void {
    wanted = update
    flush()
  }

  return {
    type: (text) => want({ active: true, ...(text !== undefined && { text }) }),
    stop: () => want({ active: false }),
    finish: () => void (wanted = told = { active: false }),
  }
}

/** An unfinished spoiler would be drawn in the open, so live text stops where one begins. */
export function withoutOpenSpoiler(text: string): string {
  const parts = text.split('||')
  return parts.length % 2 === 0 ? parts.slice(0, -1).join('||') : text
}
