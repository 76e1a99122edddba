import { limits } from '../protocol/limits'

const PROBE_WAIT_MS = 4000

export interface HeartbeatListener {
  ping(): void
  silent(): void
}

/** Pings a server that has gone quiet, and gives up on one that stays so. */
export class Heartbeat {
  private interval: number | null = null
  private timer: ReturnType<typeof setTimeout> | undefined

  /** Until `start`, only the wait for the greeting runs. */
  constructor(
    greetingWait: number,
    private readonly listener: HeartbeatListener,
  ) {
    this.after(greetingWait, () => listener.silent())
  }

  start(interval: number = limits.heartbeat_ms): void {
    this.interval = interval
    this.heard()
  }

  heard(): void {
    const { interval } = this
    if (interval !== null) this.after(interval, () => this.ask(interval))
  }

  probe(): void {
    if (this.interval !== null) this.ask(Math.min(this.interval, PROBE_WAIT_MS))
  }

  stop(): void {
    this.interval = null
    clearTimeout(this.timer)
  }

  private ask(wait: number): void {
    this.after(wait, () => this.listener.silent())
    this.listener.ping()
  }

  private after(delay: number, action: () => void): void {
    clearTimeout(this.timer)
    this.timer = setTimeout(action, delay)
  }
}
