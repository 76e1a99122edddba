import type { Attention } from '../tabs/letters'

const IDLE_AFTER_MS = 5 * 60_000
const LOOK_EVERY_MS = 5000
/** Hidden tabs get one timer a minute. A longer gap means that the device slept. */
const SLEPT_MS = 90_000

type Presence = Omit<Attention, 'viewing'>

/** Whether a person is looking at this tab, and whether one has touched it lately. */
export function watchAttention(changed: (presence: Presence) => void): Presence {
  const attended = (): boolean => !document.hidden && document.hasFocus()
  let touched = Date.now()
  let presence = { attended: attended(), attended_at: document.hidden ? 0 : touched, idle: false }

  function look(): void {
    const now = { attended: attended(), idle: Date.now() - touched > IDLE_AFTER_MS }
    if (now.attended === presence.attended && now.idle === presence.idle) return
    const attended_at = now.attended || presence.attended ? Date.now() : presence.attended_at
    changed((presence = { ...now, attended_at }))
  }

  function touch(): void {
    touched = Date.now()
    look()
  }

  for (const name of ['pointerdown', 'pointermove', 'keydown', 'wheel', 'focus']) {
    addEventListener(name, touch, { capture: true, passive: true })
  }
  addEventListener('blur', look)
  document.addEventListener('visibilitychange', look)
  setInterval(look, LOOK_EVERY_MS)
  return presence
}

/** `moved` is for sleep and other networks, after which a peer connection may be dead too. */
export function watchNetwork(suspect: (moved: boolean) => void): void {
  addEventListener('online', () => suspect(true))
  addEventListener('offline', () => suspect(false))
  document.addEventListener('visibilitychange', () => document.hidden || suspect(false))

  // Only Chromium has this. It also reports each new estimate of the speed, which is no move.
  const { connection } = navigator as { connection?: EventTarget & { type?: string } }
  let type = connection?.type
  connection?.addEventListener('change', () => {
    if (connection.type !== type) suspect(true)
    type = connection.type
  })

  let looked = Date.now()
  setInterval(() => {
    if (Date.now() - looked > SLEPT_MS) suspect(true)
    looked = Date.now()
  }, LOOK_EVERY_MS)
}
