import { writeFileSync } from 'node:fs'
import { getPriority, setPriority } from 'node:os'

const AHEAD = -10

/** Only root may go ahead of others. Anyone else's tests get a fair share of the processor. */
function wherePermitted(change) {
  try {
    change()
  } catch (error) {
    if (!['EACCES', 'EPERM', 'EAGAIN', 'ENOENT'].includes(error.info?.code ?? error.code))
      throw error
  }
}

/** Puts this worker, and all that it starts meanwhile, ahead of the other desks. */
export async function withPrecedence(work) {
  const usual = getPriority()
  wherePermitted(() => setPriority(AHEAD))
  await work()
  setPriority(usual)
}

/** Playwright gives an app a session of its own, and Linux weighs sessions before processes. */
export function passOnPrecedence(pid) {
  if (getPriority() !== AHEAD) return
  wherePermitted(() => writeFileSync(`/proc/${pid}/autogroup`, String(AHEAD)))
}
