import { copyFileSync } from 'node:fs'
import { join } from 'node:path'
import { setTimeout as delay } from 'node:timers/promises'
import { fileURLToPath } from 'node:url'
import { build } from 'rolldown'
import { Connection } from '../../../client/connection'
import { dial } from '../../../node/dial'
import { DATABASE_FILE } from '../../../protocol/hosting'
import { externals } from '../../../scripts/build/externals'
import { findGeneral } from '../../../server/features/channels/channels'
import { hashPassword } from '../../../server/features/auth/passwords'
import { announceUsers, createUser } from '../../../server/features/users/users'
import { openStore } from '../../../server/store/open'
import { PASSWORD } from '../fill'
import { connect } from '../served'
import { Cable } from './cable'
import { prepareDeafReader, type DeafReader } from './deaf-reader'
import { Disks } from './disks'
import { Person } from './person'
import { Program } from './program'

const BIN = fileURLToPath(new URL('../../../out/server/parlor.cjs', import.meta.url))
const CHATTER = fileURLToPath(new URL('chatter.ts', import.meta.url))
const NAMES = ['Ann', 'Bo', 'Cy']
const PATIENCE_MS = 45_000
const ignore = (): void => undefined

/** False if it did not come about in time. */
export async function within(done: () => Promise<boolean>): Promise<boolean> {
  const deadline = performance.now() + PATIENCE_MS
  while (!(await done())) {
    if (performance.now() > deadline) return false
    await delay(15)
  }
  return true
}

async function makeAccounts(data: string): Promise<{ general: string; absentId: string }> {
  const password_hash = await hashPassword(PASSWORD)
  const store = await openStore(data)
  const made = store.write(async (unit) => {
    const add = (username: string): Promise<{ id: string }> =>
      createUser(unit, {
        username,
        email: `${username}@example.org`,
        password_hash,
        role: 'member',
      })
    for (const name of [...NAMES, 'Deaf']) await add(name)
    const absent = await add('Absent')
    await announceUsers(unit)
    return { general: (await findGeneral(unit.db)).id, absentId: absent.id }
  })
  return made.finally(() => store.close())
}

/** The server and its people, each in a process with a disk of its own, and the cables between. */
export class World {
  readonly disks: Disks
  readonly people: Person[] = []
  server!: Program
  /** Null while the server is down. */
  url: string | null = null
  places!: { channel: string; encrypted: string }
  deafReader!: DeafReader
  private readonly cables: Cable[] = []

  constructor(private readonly folder: string) {
    this.disks = new Disks(folder)
  }

  async open(smallDisks: boolean): Promise<void> {
    const { disks, folder } = this
    const chatter = join(folder, 'chatter.cjs')
    const [{ general, absentId }] = await Promise.all([
      makeAccounts(join(folder, 'accounts')),
      disks.open(['server', ...NAMES], smallDisks),
      // One file starts several times as fast as the sources do, and clients start often.
      build({
        input: CHATTER,
        platform: 'node',
        external: externals,
        logLevel: 'silent',
        output: { file: chatter, format: 'cjs', strict: true, codeSplitting: false },
      }),
    ])
    copyFileSync(
      join(folder, 'accounts', DATABASE_FILE),
      join(disks.outside('server'), DATABASE_FILE),
    )
    const flags = ['--data', disks.inside('server'), '--port', '0', '--no-rate-limit']
    this.server = new Program('The server', disks.entrance, [BIN, 'serve', ...flags])
    await this.startServer()

    for (const name of NAMES) this.people.push(await this.signIn(name, chatter))
    await Promise.all(this.people.map((person) => person.start()))
    this.deafReader = await prepareDeafReader(await connect(this.url!), 'Deaf', absentId)
    for (const person of this.people) {
      const ready = await within(async () => (await person.order('condition', null)).ready)
      if (!ready) throw new Error(`${person.name} did not get ready.`)
    }
    const [founder, ...others] = this.people
    const userIds = others.map(({ setup }) => setup.user.id)
    this.places = { channel: general, encrypted: await founder!.order('encryptedGroup', userIds) }
  }

  async startServer(): Promise<void> {
    this.url = (await this.server.start()).replace('Listening on ', '')
  }

  async killServer(): Promise<void> {
    this.url = null
    await this.server.kill()
  }

  async close(): Promise<void> {
    await Promise.all([this.server, ...this.people].map((program) => program?.kill()))
    for (const cable of this.cables) cable.close()
    this.disks.close()
  }

  private async signIn(login: string, chatter: string): Promise<Person> {
    const cable = new Cable(() => (this.url === null ? null : Number(new URL(this.url).port)))
    this.cables.push(cable)
    const url = await cable.open()
    const connection = new Connection(dial, { url, pin: null }, { event: ignore, lost: ignore })
    const server = await connection.greeting
    const account = await connection.request('auth.login', { login, password: PASSWORD })
    connection.close()
    const setup = { ...account, server, url, folder: this.disks.inside(login) }
    return new Person(setup, cable, this.disks.entrance, chatter)
  }
}
