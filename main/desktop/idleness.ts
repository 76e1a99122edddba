import { powerMonitor } from 'electron'

const IDLE_AFTER_SECONDS = 5 * 60
const LOOK_EVERY_MS = 3000

/** Says, again and again, whether the person has left the computer or locked it. */
export function watchIdleness(report: (idle: boolean) => void): void {
  setInterval(() => {
    report(['idle', 'locked'].includes(powerMonitor.getSystemIdleState(IDLE_AFTER_SECONDS)))
  }, LOOK_EVERY_MS)
}
