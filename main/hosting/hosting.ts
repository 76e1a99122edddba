import { existsSync } from 'node:fs'
import { networkInterfaces } from 'node:os'
import { join } from 'node:path'
import { backoff } from '../../client/backoff'
import type { HostingOptions, HostingView } from '../../client/bridge-hosting'
import { rankAddresses } from '../../protocol/addresses'
import { ParlorError, toFailure } from '../../protocol/errors'
import { DATABASE_FILE } from '../../protocol/hosting'
import type { Link, ServerAddress } from '../../protocol/links'
import { outsideHost, type RouterState } from '../../protocol/router'
import { firstObstacle, judge, type Verdict } from '../../protocol/verdicts'
import { log } from '../log'
import type { Preferences } from '../storage/preferences'
import { readLinkHost } from './link-host'
import { ServerProcess, StartFailure } from './server-process'
import { t } from './words'

/** A server that ran this long ends the run of failures. */
const STEADY_MS = 30_000

export interface HostingListener {
  changed(): void
  listening(address: ServerAddress): void
}

/** Keeps this computer's server running for as long as its user wants it to. */
export class Hosting {
  private status: HostingView['status'] = { state: 'off' }
  private running: { process: ServerProcess; address: ServerAddress; router: RouterState } | null =
    null
  private failures = 0
  private retry: NodeJS.Timeout | undefined
  private turn: Promise<unknown> = Promise.resolve()

  constructor(
    readonly folder: string,
    private readonly preferences: Preferences,
    private readonly listener: HostingListener,
  ) {}

  get view(): HostingView {
    const { reach, port, link_host, map_ports, announce } = this.preferences.get('hosting')
    const router = this.running?.router ?? { state: 'off' }
    return {
      reach,
      port,
      link_host,
      map_ports,
      announce,
      router,
      outside_host: outsideHost(router),
      obstacle: firstObstacle(router),
      status: this.status,
      exists: this.exists,
      data_folder: this.folder,
      addresses: rankAddresses(networkInterfaces()),
    }
  }

  get state(): HostingView['status']['state'] {
    return this.status.state
  }

  /** Starts the server if it was running when the app last quit. A failure shows in `view`. */
  resume(): void {
    this.inTurn(async () => {
      if (this.preferences.get('hosting').enabled) await this.launch()
    }).catch(() => undefined)
  }

  start(): Promise<void> {
    return this.inTurn(() => {
      this.preferences.update('hosting', { enabled: true })
      return this.launch()
    })
  }

  stop(): Promise<void> {
    this.preferences.update('hosting', { enabled: false })
    return this.pause()
  }

  /** Stops the server until the app starts again. */
  pause(): Promise<void> {
    return this.inTurn(() => this.halt())
  }

  /** Runs `replace` while the server is stopped. If that fails, all is as it was. */
  replaceData(replace: () => Promise<unknown>): Promise<void> {
    return this.inTurn(async () => {
      await this.halt()
      try {
        await replace()
      } catch (error) {
        this.resume()
        throw error
      }
      this.preferences.update('hosting', { enabled: true })
      await this.launch()
    })
  }

  configure(change: Partial<HostingOptions>): Promise<void> {
    return this.inTurn(async () => {
      const before = this.preferences.get('hosting')
      const link_host = change.link_host === undefined ? undefined : readLinkHost(change.link_host)
      const after = this.preferences.update('hosting', { ...change, link_host })
      this.running?.process.tell({ type: 'link_host', link_host: after.link_host })
      this.listener.changed()
      if (!after.enabled || (after.port === before.port && after.reach === before.reach)) {
        return this.passOnSwitches()
      }

      await this.halt()
      try {
        await this.launch()
      } catch (error) {
        this.preferences.update('hosting', before)
        await this.launch().catch(() => undefined)
        throw error
      }
    })
  }

  /** Whoever sits at the hosting computer holds the server's files, and so may be its owner. */
  link(reset: boolean): Promise<Link> {
    return this.inTurn(async () => {
      if (!this.running) throw new ParlorError('hosting', t('start_first'))
      const { process, address } = this.running
      const { ticket } = await process.ask({ type: 'owner_ticket', reset }, 'owner_ticket')
      return { ...address, ticket }
    })
  }

  /** Out of turn, so that stopping need not wait for a slow router. */
  async check(): Promise<Verdict[]> {
    if (!this.running) throw new ParlorError('hosting', t('start_first'))
    const { findings } = await this.running.process.ask({ type: 'check' }, 'findings')
    return judge(findings)
  }

  private passOnSwitches(): void {
    const { map_ports, announce, reach } = this.preferences.get('hosting')
    this.running?.process.tell({ type: 'announce', enabled: announce && reach === 'network' })
    this.running?.process.tell({ type: 'map_ports', enabled: map_ports })
  }

  private get exists(): boolean {
    return existsSync(join(this.folder, DATABASE_FILE))
  }

  /** Starting, stopping and reconfiguring never overlap. */
  private inTurn<Value>(work: () => Promise<Value>): Promise<Value> {
    const result = this.turn.then(work)
    this.turn = result.catch(() => undefined)
    return result
  }

  private async launch(): Promise<void> {
    if (this.running) return
    clearTimeout(this.retry)
    if (this.status.state !== 'failed') this.set({ state: 'starting' })
    // No link to a new server is out yet, so it can still take any port that is free.
    const fresh = !this.exists
    try {
      await this.listen(this.preferences.get('hosting').port).catch((error: unknown) => {
        if (fresh && error instanceof StartFailure && error.portTaken) return this.listen(0)
        throw error
      })
    } catch (error) {
      this.failed(toFailure(error).message)
      throw error
    }
  }

  private async listen(wanted: number): Promise<void> {
    const { reach, link_host } = this.preferences.get('hosting')
    const host = reach === 'network' ? '0.0.0.0' : '127.0.0.1'
    const process = new ServerProcess()
    const { address, port } = await process
      .ask(
        {
          type: 'start',
          data: this.folder,
          host,
          port: wanted,
          name: t('default_name'),
          link_host,
        },
        'listening',
      )
      .catch(async (error: unknown) => {
        await process.stop()
        throw error
      })

    const since = Date.now()
    this.running = { process, address, router: { state: 'off' } }
    process.watchRouter((router) => {
      if (this.running?.process !== process) return
      this.running.router = router
      this.listener.changed()
    })
    this.passOnSwitches()
    void process.exited.then(() => {
      if (this.running?.process !== process) return
      this.running = null
      if (Date.now() - since > STEADY_MS) this.failures = 0
      this.failed(t('stopped'))
    })
    if (port !== wanted) this.preferences.note('hosting', { port })
    this.set({ state: 'running', fingerprint: address.pin ?? '' })
    this.listener.listening(address)
  }

  private async halt(): Promise<void> {
    clearTimeout(this.retry)
    const process = this.running?.process
    this.running = null
    this.failures = 0
    await process?.stop()
    this.set({ state: 'off' })
  }

  private failed(message: string): void {
    log.warn({ cause: message }, 'The hosted server is down')
    const wait = backoff(this.failures++)
    this.retry = setTimeout(() => this.resume(), wait)
    this.set({ state: 'failed', message, retry_at: Date.now() + wait })
  }

  private set(status: HostingView['status']): void {
    this.status = status
    this.listener.changed()
  }
}
