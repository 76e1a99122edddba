import { join } from 'node:path'
import { hasCode } from '../../../protocol/errors'
import { hashPassword } from '../../../server/features/auth/passwords'
import { announceUsers, createUser } from '../../../server/features/users/users'
import { createLog } from '../../../server/log'
import { startServer, type RunningServer } from '../../../server/server'
import type { Store } from '../../../server/store/store'
import { PASSWORD } from '../fill'
import { Machine, until } from './machine'
import { keepRecord, recordLength } from './record'

const NAMES = ['Ann', 'Bo', 'Cy', 'Di', 'Ed']
const DIRECT = [
  [0, 1],
  [1, 2],
  [3, 4],
] as const
const GROUPS = [
  [0, 1, 2],
  [1, 2, 3, 4],
  [2, 0, 4],
] as const
/** What the outbox gets past by itself, or once a warning was seen or the device approved. */
const PASSING = ['unavailable', 'identity_changed', 'not_approved']

export interface Person {
  id: string
  name: string
  recoveryKey: string
}

export interface Place {
  id: string
  /** Of a group: the one who made it, stays in it, and may remove others. */
  keeper?: Person
}

/** The server, the people, their machines, and all that they have written. */
export class World {
  readonly people: Person[] = []
  readonly places: Place[] = []
  /** Signed out ones too. */
  readonly machines: Machine[] = []
  /** By text. `owed` until the server has refused it, or its device was signed out. */
  readonly written = new Map<string, { by: Machine; owed: boolean; client_id: string }>()
  /** By message id, the texts that it may have now: more than one after an edit that got no reply. */
  readonly edits = new Map<string, { texts: string[]; sure: boolean }>()
  skippedMs = 0

  private constructor(
    readonly server: RunningServer,
    private readonly folder: string,
    readonly random: () => number,
  ) {}

  static async open(folder: string, random: () => number): Promise<World> {
    const options = { host: '127.0.0.1', port: 0, rateLimit: false, relay: false }
    const log = createLog({
      write: (line) => /"level":(50|"error")/.test(line) && console.error(line),
    })
    const server = await startServer({ ...options, log, data: join(folder, 'server') })
    await keepRecord(server.services.store)
    return new World(server, folder, random)
  }

  get store(): Store {
    return this.server.services.store
  }

  get signedIn(): Machine[] {
    return this.machines.filter(({ signedOutAt }) => signedOutAt === null)
  }

  async populate(): Promise<void> {
    const password_hash = await hashPassword(PASSWORD)
    for (const name of NAMES) {
      const form = { username: name, email: `${name}@example.org`, password_hash }
      const { id } = await this.store.write(async (unit) => {
        const user = await createUser(unit, { ...form, role: 'member' })
        await announceUsers(unit)
        return user
      })
      const person = { id, name, recoveryKey: '' }
      this.people.push(person)
      person.recoveryKey = await (await this.install(person)).keyring.makeRecoveryKey()
    }
    const idOf = (index: number): string => this.people[index]!.id
    for (const [one, other] of DIRECT) {
      const form = { user_id: idOf(other), encrypted: true }
      const { channel } = await this.machines[one]!.client.request('dm.open', form)
      this.places.push({ id: channel.id })
    }
    for (const [keeper, ...others] of GROUPS) {
      const form = { name: 'Group', user_ids: others.map(idOf), encrypted: true }
      const { channel } = await this.machines[keeper]!.client.request('group.create', form)
      this.places.push({ id: channel.id, keeper: this.people[keeper] })
    }
    for (const [index, person] of this.people.entries()) {
      await this.approve(this.machines[index]!, await this.install(person))
    }
  }

  pick<Item>(items: readonly Item[]): Item | undefined {
    return items[Math.floor(this.random() * items.length)]
  }

  machinesOf({ id }: { id: string }): Machine[] {
    return this.signedIn.filter(({ userId }) => userId === id)
  }

  async membersOf({ id }: Place): Promise<string[]> {
    const rows = await this.store.read(({ db }) =>
      db.selectFrom('members').select('user_id').where('channel_id', '=', id).execute(),
    )
    return rows.map(({ user_id }) => user_id)
  }

  async install({ name }: Person): Promise<Machine> {
    const label = `${name}-${this.machines.length}`
    const machine = await Machine.signIn(this.server.url, this.folder, name, label)
    this.machines.push(machine)
    return machine
  }

  async approve(old: Machine, fresh: Machine): Promise<void> {
    const asking = (): string | undefined =>
      old.client.view.encryption.requests.find(({ name }) => name === fresh.name)?.device_id
    await until(`${old.name} is asked`, () => fresh.standing === 'waiting' && Boolean(asking()))
    await old.keyring.approve(asking()!, fresh.keyring.device.code!)
    await until(`${fresh.name} is approved`, () => fresh.dead || fresh.standing === 'ready')
  }

  /** From another of the user's devices, or else by itself. */
  async signOut(machine: Machine, by: Machine): Promise<void> {
    await by.goOnline()
    if (by === machine) await machine.client.signOut()
    else {
      const { devices } = await by.client.request('device.list', {})
      const { id } = devices.find(({ name }) => name === machine.name)!
      await by.client.request('device.revoke', { device_id: id })
    }
    machine.signedOutAt = await recordLength(this.store)
    await machine.stop()
    for (const entry of this.written.values()) if (entry.by === machine) entry.owed = false
  }

  async write(by: Machine, { id }: Place): Promise<void> {
    const entry = { by, owed: false, client_id: '' }
    const text = `Message ${this.written.size}`
    this.written.set(text, entry)
    await by.client.outbox.add({ channel_id: id, text })
    entry.client_id = by.client.view.outbox.find((one) => one.text === text)!.client_id
    entry.owed = true
  }

  /** Until the outbox is empty. Only someone who is no longer a member may be refused. */
  drain(machine: Machine): Promise<void> {
    return until(`${machine.name} has sent everything`, async () => {
      if (machine.dead || !machine.plugged) return true
      await machine.acceptWarnings()
      for (const { failure, client_id, text } of machine.client.view.outbox) {
        if (!failure || machine.dead || PASSING.includes(failure.code)) continue
        if (failure.code !== 'not_found') throw new Error(`${machine.name}: ${failure.message}`)
        this.written.get(text)!.owed = false
        await machine.client.outbox.discard(client_id)
      }
      return machine.client.view.outbox.length === 0
    }).catch((cause: unknown) => {
      const { outbox, status, encryption } = machine.client.view
      const seen = JSON.stringify({ outbox, status, encryption })
      throw new Error(`${String(cause)}: ${seen}`, { cause })
    })
  }

  /** A change that is held up by a warning is made again once the warning was seen. */
  async despiteWarnings(machine: Machine, change: () => Promise<unknown>): Promise<void> {
    await until(`${machine.name} has made its change`, async () => {
      await machine.acceptWarnings()
      try {
        await change()
        return true
      } catch (error) {
        if (hasCode(error, 'identity_changed')) return false
        throw error
      }
    })
  }

  async close(): Promise<void> {
    for (const machine of this.signedIn) await machine.stop()
    await this.server.close()
  }
}
