import type { Reply } from '../../../protocol/contract'
import { ParlorError } from '../../../protocol/errors'
import type { Terminal, TerminalEnding } from '../../../protocol/terminals'
import type { Attendant } from '../../attendant'
import type { Services } from '../../services'
import type { Unit } from '../../store/store'
import { findChannelRow } from '../channels/channels'
import { audit } from '../oversight/audit'
import { allowedAmong, areTerminalsOn, canHaveTerminal } from './access'
import { Gallery } from './gallery'
import { Obstacle } from './sandbox/host'
import type { Size } from './sandbox/launch'
import { Sandboxes } from './sandbox/sandboxes'
import type { Session } from './session'

type Needs = Pick<Services, 'store' | 'log' | 'limits'> & { data: string }

/** Output that comes within this time shares an event, and a look at who may see it. */
const GATHER_MS = 15

/** The terminals that live on this server, and who watches them. All maps are by channel id. */
export class Terminals implements Attendant {
  readonly sandboxes: Sandboxes
  private readonly sessions = new Map<string, Session>()
  private readonly starting = new Map<string, Promise<void>>()
  private readonly endings = new Map<string, TerminalEnding>()
  private readonly galleries = new Map<string, Gallery>()
  private readonly due = new Set<string>()
  private seq = 0
  private closed = false

  constructor(private readonly services: Needs) {
    this.sandboxes = new Sandboxes(services)
  }

  get running(): number {
    return this.sessions.size
  }

  /** Call `sandboxes.examine` first, if terminals are on. */
  describe(channel_id: string, on = true): Terminal {
    const { limits } = this.services
    const session = this.sessions.get(channel_id)
    const obstacle = on ? this.sandboxes.obstacle : null
    const state = session ? 'running' : 'stopped'
    return {
      channel_id,
      name: `terminal-${channel_id}`,
      status: on ? (obstacle ? 'unavailable' : state) : 'off',
      reason: obstacle?.message ?? null,
      image: 'bubblewrap',
      cpus: limits.terminal_cpu_percent / 100,
      memory_bytes: limits.terminal_memory_bytes,
      disk_bytes: limits.terminal_disk_bytes,
      processes: limits.terminal_processes,
      ...(session?.screen.size ?? { columns: 80, rows: 24 }),
      started_by: session?.startedBy ?? null,
      started_at: session?.startedAt ?? null,
      ended: this.endings.get(channel_id) ?? null,
      watcher_ids: this.galleries.get(channel_id)?.userIds ?? [],
    }
  }

  sessionOf(channelId: string): Session | undefined {
    return this.sessions.get(channelId)
  }

  /** Nobody can use the new terminal until `approve` has resolved. If that rejects, it is gone. */
  async start(
    channelId: string,
    wish: Size & { startedBy: string },
    approve: () => Promise<void>,
  ): Promise<void> {
    if (this.sessions.has(channelId)) return
    const underWay = this.starting.get(channelId)
    if (underWay) return underWay
    const most = this.services.limits.terminals
    if (new Set([...this.sessions.keys(), ...this.starting.keys()]).size >= most) {
      const message = `This server runs at most ${most} terminals at once. Stop another first.`
      throw new ParlorError('limit_exceeded', message, { limit: 'terminals' })
    }
    const opening = this.open(channelId, wish, approve)
    this.starting.set(channelId, opening)
    await opening.finally(() => this.starting.delete(channelId))
  }

  resize(channelId: string, session: Session, size: Size): void {
    session.resize(size)
    this.announce(channelId)
  }

  async watch(
    unit: Unit,
    channelId: string,
    { socketId, userId }: { socketId: string; userId: string },
  ): Promise<Reply<'terminal.watch'>> {
    await this.review(unit, channelId)
    // Nothing is awaited from here on, so that no output falls between the picture and the events.
    const gallery = this.galleries.get(channelId) ?? new Gallery(channelId)
    const most = this.services.limits.terminal_watchers
    if (!gallery.has(socketId) && gallery.size >= most) {
      const message = `At most ${most} can watch a terminal at once.`
      throw new ParlorError('limit_exceeded', message, { limit: 'terminal_watchers' })
    }
    gallery.send(unit)
    gallery.admit(socketId, userId)
    this.galleries.set(channelId, gallery)
    this.announce(channelId)
    const screen = this.sessions.get(channelId)?.screen.picture() ?? ''
    return { terminal: this.describe(channelId), screen, seq: this.seq }
  }

  unwatch(unit: Unit, channelId: string, socketId: string): void {
    const gallery = this.galleries.get(channelId)
    if (!gallery?.has(socketId)) return
    gallery.dismiss(unit, socketId)
    this.announce(channelId)
  }

  socketLeft(unit: Unit, _userId: string, socketId: string): void {
    for (const channelId of this.galleries.keys()) this.unwatch(unit, channelId, socketId)
  }

  async reconsider(unit: Unit): Promise<void> {
    for (const channelId of new Set([...this.sessions.keys(), ...this.galleries.keys()]))
      await this.review(unit, channelId)
  }

  async close(): Promise<void> {
    this.closed = true
    await Promise.allSettled(this.starting.values())
    const sessions = [...this.sessions.values()]
    for (const session of sessions) session.stop('stopped')
    await Promise.all(sessions.map(({ ended }) => ended))
  }

  private async open(
    channelId: string,
    wish: Size & { startedBy: string },
    approve: () => Promise<void>,
  ): Promise<void> {
    const { limits, log } = this.services
    // The emulator is large, and most servers never need it.
    const { Session } = await import('./session')
    const sandbox = await this.sandboxes.open(wish).catch((error: unknown) => {
      if (!(error instanceof Obstacle)) throw error
      log.warn({ detail: error.detail }, 'Could not start a terminal')
      throw new ParlorError('unavailable', error.message)
    })
    try {
      await approve()
      if (this.closed) throw new ParlorError('unavailable', 'The server is shutting down.')
    } catch (error) {
      sandbox.kill()
      sandbox.output.destroy()
      throw error
    }
    const show = (data: string): void => {
      if (data === '') return
      this.galleries.get(channelId)?.addOutput(data, ++this.seq)
      this.sendSoon(channelId)
    }
    const session = new Session(sandbox, { ...wish, limits, show })
    this.sessions.set(channelId, session)
    this.endings.delete(channelId)
    this.announce(channelId)
    void session.ended.then((ending) => this.bury(channelId, session, ending))
  }

  private bury(channelId: string, session: Session, ending: TerminalEnding): void {
    this.sessions.delete(channelId)
    this.endings.set(channelId, ending)
    session.screen.dispose()
    this.announce(channelId)
    if (ending === 'exited' || ending === 'stopped') return
    const { store, log } = this.services
    store
      .write(async (unit) => {
        const channel = await findChannelRow(unit.db, channelId)
        await audit(unit, null, { action: 'terminal.halt', channel, details: { ending } })
      })
      .catch((error: unknown) => log.warn({ err: error }, 'Could not record a terminal’s end'))
  }

  private announce(channelId: string): void {
    this.galleries.get(channelId)?.addChange(this.describe(channelId), ++this.seq)
    this.sendSoon(channelId)
  }

  /** Who may watch is looked up for each sending, in the same turn of the store. */
  private sendSoon(channelId: string): void {
    if (this.due.has(channelId) || !this.galleries.has(channelId)) return
    this.due.add(channelId)
    const { store, log } = this.services
    const send = async (unit: Unit): Promise<void> => {
      await this.review(unit, channelId)
      this.galleries.get(channelId)?.send(unit)
    }
    setTimeout(() => {
      this.due.delete(channelId)
      if (this.closed) return
      store
        .read(send)
        .catch((error: unknown) => log.warn({ err: error }, 'Could not send a terminal’s output'))
    }, GATHER_MS).unref()
  }

  /** Stops a terminal that may no longer run, and puts out those who may no longer watch. */
  private async review(unit: Unit, channelId: string): Promise<void> {
    const { db } = unit
    const row = (await areTerminalsOn(db)) ? await findChannelRow(db, channelId) : undefined
    const channel = row && canHaveTerminal(row) ? row : undefined
    if (!channel) this.sessions.get(channelId)?.stop('stopped')
    const gallery = this.galleries.get(channelId)
    if (!gallery) return
    const allowed = channel ? await allowedAmong(db, channel, gallery.userIds) : new Set<string>()
    if (gallery.keepOnly(unit, allowed)) this.announce(channelId)
    if (gallery.size === 0) this.galleries.delete(channelId)
  }
}
