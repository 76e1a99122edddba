import type { DirectoryEntry, Endpoint } from '../../../protocol/directory'
import { ParlorError } from '../../../protocol/errors'
import type { Limits } from '../../../protocol/limits'
import { fold } from '../../../protocol/text/fold'
import { sanctionOf } from '../../dispatch/actor'
import type { Unit } from '../../store/store'

interface Notice {
  endpoint: Endpoint
  at: number
  until: number
}

/** The directory's endpoints of other protocols. Their own trackers forget them at a restart too. */
export class Noticeboard {
  /** By key id. */
  private readonly announced = new Map<string, Notice & { socketId?: string }>()
  /** By protocol and name. */
  private readonly hosted = new Map<string, Notice & { userId: string }>()

  constructor(private readonly limits: Limits) {}

  async list(unit: Unit, protocol: string): Promise<Endpoint[]> {
    await this.sweep(unit)
    return [...this.announced.values(), ...this.hosted.values()]
      .map(({ endpoint }) => endpoint)
      .filter((endpoint) => endpoint.protocol === protocol)
  }

  /** By key id, for the owner's list of keys. */
  entries(now: number): [string, DirectoryEntry][] {
    const live = [...this.announced].filter(([, { until }]) => until > now)
    return live.map(([keyId, { endpoint, at }]) => {
      const { protocol, name, host, port, users, capacity } = endpoint
      const url = `${protocol}://${host.includes(':') ? `[${host}]` : host}:${port}`
      return [keyId, { name, url, pin: null, users, capacity, joining: 'open', reported_at: at }]
    })
  }

  /** Gives the time at which it expires. */
  announce(now: number, keyId: string, socketId: string | undefined, endpoint: Endpoint): number {
    const held = this.announced.get(keyId)
    const samePlace = held?.endpoint.host === endpoint.host && held.endpoint.port === endpoint.port
    if (held && held.until > now && held.socketId !== socketId && !samePlace)
      throw new ParlorError('conflict', 'That key lists another server already.', { field: 'key' })
    const until = now + this.limits.directory_expiry_ms
    this.announced.set(keyId, { endpoint, socketId, at: now, until })
    return until
  }

  retract(keyId: string, socketId: string | undefined): void {
    if (this.announced.get(keyId)?.socketId === socketId) this.announced.delete(keyId)
  }

  /** Gives the time at which it expires. */
  async host(unit: Unit, userId: string, endpoint: Endpoint): Promise<number> {
    await this.sweep(unit)
    const slot = `${endpoint.protocol} ${fold(endpoint.name)}`
    const held = this.hosted.get(slot)
    if (held && held.userId !== userId) {
      const message = `Someone else is hosting “${endpoint.name}”. Choose another name.`
      throw new ParlorError('name_taken', message, { field: 'name' })
    }
    if (!held) this.checkRoom(userId)
    const until = unit.now + this.limits.directory_host_ms
    this.hosted.set(slot, { endpoint, userId, at: unit.now, until })
    return until
  }

  private checkRoom(userId: string): void {
    const { directory_hosts, directory_hosts_per_user: most } = this.limits
    if ([...this.hosted.values()].filter((notice) => notice.userId === userId).length >= most) {
      const message = `You can have at most ${most} listed at a time.`
      throw new ParlorError('limit_exceeded', message, { limit: 'directory_hosts_per_user' })
    }
    if (this.hosted.size < directory_hosts) return
    const message = `The directory is full: it lists at most ${directory_hosts}.`
    throw new ParlorError('limit_exceeded', message, { limit: 'directory_hosts' })
  }

  /** Drops what has expired, has lost its key, or is from someone who may no longer speak. */
  private async sweep({ db, now }: Unit): Promise<void> {
    if (this.announced.size > 0) {
      const keys = await db.selectFrom('directory_keys').select('id').execute()
      const valid = new Set(keys.map(({ id }) => id))
      for (const [keyId, { until }] of this.announced)
        if (until <= now || !valid.has(keyId)) this.announced.delete(keyId)
    }
    if (this.hosted.size === 0) return
    const userIds = [...this.hosted.values()].map(({ userId }) => userId)
    const users = await db.selectFrom('users').selectAll().where('id', 'in', userIds).execute()
    const valid = new Set(
      users.flatMap((user) => (user.deleted || sanctionOf(user) ? [] : user.id)),
    )
    for (const [slot, { until, userId }] of this.hosted)
      if (until <= now || !valid.has(userId)) this.hosted.delete(slot)
  }
}
