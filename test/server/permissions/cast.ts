import { randomUUID } from 'node:crypto'
import { digest, newId, newSecret } from '../../../server/secrets'
import type { Unit } from '../../../server/store/store'
import type { UserRow } from '../../../server/store/tables'
import { asPerson, startTestServer, type Person, type TestServer } from '../../support/server'
import type { Kind } from './rules'

type Seated = Exclude<Kind, 'stranger'>

/** One of each kind of actor on a server of their own, all of them in or at one room. */
export class Cast {
  readonly actors = {} as Record<Seated, Person>
  /** A member who made the room, and owns whatever is someone else's. */
  peer!: Person
  /** A member who owns what a stranger or an audience asks for as their own. */
  standIn!: Person
  room!: { channel_id: string }
  private names = 0

  private constructor(readonly server: TestServer) {}

  static async gather(): Promise<Cast> {
    const cast = new Cast(await startTestServer({ rateLimit: false }))
    cast.peer = await cast.account('member')
    const { channel } = await cast.peer.request('channel.create', { name: 'room' })
    cast.room = { channel_id: channel.id }
    const switches = { polls_enabled: true, questions: 'open' } as const
    await cast.peer.request('channel.update', { ...cast.room, ...switches })
    cast.standIn = await cast.account('member')
    await cast.standIn.request('channel.join', cast.room)
    await cast.seat('owner')
    const rest = [
      'admin',
      'moderator',
      'member',
      'silenced',
      'banned',
      'guest',
      'audience',
    ] as const
    await Promise.all(rest.map((kind) => cast.seat(kind)))
    return cast
  }

  name(): string {
    return `name${++this.names}`
  }

  write<Result>(work: (unit: Unit) => Promise<Result>): Promise<Result> {
    return this.server.running.services.store.write(work)
  }

  async alter(id: string, changes: Partial<UserRow>): Promise<void> {
    await this.write(({ db }) =>
      db.updateTable('users').set(changes).where('id', '=', id).execute(),
    )
  }

  async setConfirmed({ id }: Person, confirmed: boolean): Promise<void> {
    await this.write(({ db, now }) =>
      db
        .updateTable('devices')
        .set({ confirmed_at: confirmed ? now : null })
        .where('user_id', '=', id)
        .execute(),
    )
  }

  /** Straight into the store, which spares a password's hashing. */
  async addDevice(user_id: string): Promise<{ device_id: string; token: string }> {
    const [id, token] = [newId(), newSecret(32)]
    const device = { id, user_id, name: 'Laptop', token_hash: digest(token) }
    await this.write(({ db, now }) =>
      db
        .insertInto('devices')
        .values({ ...device, created_at: now, last_seen_at: now, confirmed_at: now })
        .execute(),
    )
    return { device_id: id, token }
  }

  /** The silenced and the banned are admins, so that a sanction is seen to beat any role. */
  async seat(kind: Seated): Promise<void> {
    if (kind === 'owner') {
      await this.write(({ db }) =>
        db.updateTable('users').set({ role: 'member' }).where('role', '=', 'owner').execute(),
      )
    }
    const person =
      kind === 'guest' || kind === 'audience'
        ? await this.visitor(kind)
        : await this.account(kind === 'owner' || kind === 'member' ? kind : 'admin')
    if (kind === 'moderator') {
      const promotion = { user_id: person.id, role_ids: ['moderator'] }
      await this.actors.owner.request('user.set_roles', promotion)
    }
    if (kind !== 'audience') await person.request('channel.join', this.room)
    this.actors[kind] = person
  }

  /**
   * Runs `act` under the sanction of that kind, if it has one. A ban goes straight into the store and
   * leaves the socket signed in, so that each method is seen to refuse it by itself.
   */
  async sanctioning<Result>(kind: Kind, act: () => Promise<Result>): Promise<Result> {
    if (kind !== 'silenced' && kind !== 'banned') return act()
    const user_id = this.actors[kind].id
    if (kind === 'banned') await this.alter(user_id, { sanction: 'banned' })
    else await this.actors.owner.request('user.silence', { user_id })
    return act().finally(() => this.alter(user_id, { sanction: null }))
  }

  private async account(role: 'owner' | 'admin' | 'member'): Promise<Person> {
    const { token } = await this.addDevice((await this.server.addUser(this.name(), role)).id)
    const socket = await this.server.connect()
    return asPerson(socket, { token, ...(await socket.request('auth.resume', { token })) })
  }

  private async visitor(role: 'guest' | 'audience'): Promise<Person> {
    const terms = { role, ...(role === 'audience' && this.room) }
    const { invite } = await this.actors.owner.request('invite.create', terms)
    const socket = await this.server.connect()
    const knock = { client_id: randomUUID(), invite: invite.code }
    const person = await asPerson(socket, await socket.request('auth.guest', knock))
    await this.setConfirmed(person, true)
    return person
  }
}
