import { setTimeout as delay } from 'node:timers/promises'
import { Client } from '../../../client/client'
import { Connection } from '../../../client/connection'
import type { Keyring } from '../../../client/encryption/keyring'
import type { Dial } from '../../../client/socket'
import type { ClientStorage } from '../../../client/storage'
import { dial } from '../../../node/dial'
import { transfer } from '../../../node/transfer'
import type { SignedIn } from '../../../protocol/auth'
import type { ServerAddress } from '../../../protocol/links'
import type { ServerInfo } from '../../../protocol/server'
import { PASSWORD } from '../fill'
import { openDisk, type Disk } from './disk'

const PATIENCE_MS = 120_000
const ignore = (): void => undefined

export async function until(what: string, done: () => boolean | Promise<boolean>): Promise<void> {
  const deadline = performance.now() + PATIENCE_MS
  for (let wait = 2; !(await done()); wait = Math.min(wait + 1, 50)) {
    if (performance.now() > deadline) throw new Error(`Waited in vain until ${what}`)
    await delay(wait)
  }
}

/** One run of the app. Once it is dead, nothing that it still does reaches the disk or the server. */
interface Life {
  dead: boolean
  /** How many more requests and writes it survives. */
  fuse: number
  cuts: Set<() => void>
}

/** One installation: a real client over a real cache, with a network and a power cord to pull. */
export class Machine {
  client!: Client
  plugged = true
  /** Once it is signed out: how many entries the record of what was said had by then. */
  signedOutAt: number | null = null
  readonly troubles: unknown[] = []

  private closed = false
  private life: Life = { dead: true, fuse: Infinity, cuts: new Set() }

  private constructor(
    readonly name: string,
    private readonly folder: string,
    private readonly address: ServerAddress,
    private readonly account: SignedIn & { server: ServerInfo },
  ) {}

  static async signIn(url: string, folder: string, login: string, name: string): Promise<Machine> {
    const address = { url, pin: null }
    const connection = new Connection(dial, address, { event: ignore, lost: ignore })
    const server = await connection.greeting
    const form = { login, password: PASSWORD, device_name: name }
    const account = await connection.request('auth.login', form)
    connection.close()
    const machine = new Machine(name, folder, address, { ...account, server })
    await machine.start()
    return machine
  }

  get userId(): string {
    return this.account.user.id
  }

  get keyring(): Keyring {
    return this.client.encryption.keyring
  }

  get dead(): boolean {
    return this.life.dead
  }

  get standing(): string {
    return this.client.view.encryption.device.state
  }

  disk(): Promise<Disk> {
    return openDisk(this.folder, this.name)
  }

  /** It dies right after that many requests and writes. The last takes effect, unknown to it. */
  lightFuse(length: number): void {
    this.life.fuse = length
  }

  async stop(): Promise<void> {
    this.life.dead = true
    if (!this.closed) await this.client.close()
    this.closed = true
  }

  async crashAndRestart(): Promise<void> {
    await this.stop()
    await this.start()
  }

  async goOffline(): Promise<void> {
    this.plugged = false
    for (const cut of [...this.life.cuts]) cut()
    await until(`${this.name} is offline`, () => this.client.view.status.state !== 'online')
  }

  async goOnline(): Promise<void> {
    if (this.plugged) return
    this.plugged = true
    this.client.wake()
    await this.settled()
  }

  /** As a person does who is shown the warning, and goes on. */
  async acceptWarnings(): Promise<void> {
    for (const [userId, state] of Object.entries(this.client.view.encryption.people)) {
      if (userId === this.userId) throw new Error(`${this.name} has pinned its own user`)
      if (state !== 'changed') continue
      await this.keyring.accept(userId, this.keyring.safetyNumber(userId), false)
    }
  }

  private async settled(): Promise<void> {
    await until(`${this.name} is online`, () => this.client.view.status.state === 'online')
    await this.keyring.settled()
    await until(`${this.name} knows its standing`, () => this.standing !== 'unknown')
  }

  private async start(): Promise<void> {
    const life: Life = (this.life = { dead: false, fuse: Infinity, cuts: new Set() })
    this.closed = false
    const burn = (): void => {
      if (--life.fuse > 0) return
      life.dead = true
      for (const cut of [...life.cuts]) cut()
    }
    const { storage, staging } = await this.disk()
    const write: ClientStorage['write'] = async (writes, options) => {
      if (!life.dead) await storage.write(writes, options).then(burn)
      if (life.dead) throw new Error('The power is off')
    }
    const failed = (error: unknown): void => void (life.dead || this.troubles.push(error))
    const { server, user, token } = this.account
    this.client = await Client.open({
      dial: this.wire(life, burn),
      transfer,
      staging,
      storage: { ...storage, write },
      address: this.address,
      identity: { server, me: user },
      busyElsewhere: () => false,
      listener: {
        ...{ update: ignore, news: ignore, passing: ignore },
        ...{ callSignal: ignore, voiceSignal: ignore },
        cacheFailed: failed,
        keysFailed: failed,
      },
    })
    this.client.start(token)
    if (this.plugged) await this.settled()
  }

  private wire(life: Life, burn: () => void): Dial {
    return (address, listener) => {
      if (!this.plugged || life.dead) {
        queueMicrotask(() => listener.closed())
        return { send: ignore, close: ignore, abort: ignore }
      }
      const socket = dial(address, {
        frame: (text) => void (life.cuts.has(cut) && listener.frame(text)),
        activity: () => listener.activity(),
        closed: (error) => void (life.cuts.delete(cut) && listener.closed(error)),
      })
      // What was sent still arrives. Its reply does not.
      const cut = (): void => {
        life.cuts.delete(cut)
        socket.close()
        queueMicrotask(() => listener.closed())
      }
      life.cuts.add(cut)
      const send = (text: string): void => {
        if (life.dead || !life.cuts.has(cut)) return
        socket.send(text)
        burn()
      }
      return { send, close: () => socket.close(), abort: () => socket.close() }
    }
  }
}
