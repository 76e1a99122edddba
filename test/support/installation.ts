import { join } from 'node:path'
import { expect, onTestFinished } from 'vitest'
import { Accounts } from '../../client/accounts'
import { accountCommands } from '../../client/commands'
import { takeUpReturned } from '../../client/encryption/secrets-returned'
import { dial } from '../../node/dial'
import { transfer } from '../../node/transfer'
import { deleteCache, openCache } from '../../main/storage/cache'
import { openStaging } from '../../node/staging'
import { formatLink } from '../../protocol/links'
import { startRelay } from './relay'
import { PASSWORD, temporaryFolder } from './server'

export const eventually = (read) => expect.poll(read, { timeout: 10_000, interval: 5 })

/** The app without its window: real clients, real caches, and the commands that a page sends. */
export class Installation {
  folder = temporaryFolder()
  records = []
  tokens = new Map()
  pushes = []
  news = []
  troubles = []
  /** While set, every write to a cache fails with it. */
  diskFault = null
  keyring = null
  accounts
  commands

  constructor() {
    onTestFinished(() => this.quit())
  }

  async start() {
    const file = (id) => join(this.folder, `${id}.db`)
    const shelf = {
      readRecords: () => this.records,
      writeRecords: (records) => (this.records = records),
      readToken: async (id) => this.tokens.get(id) ?? null,
      writeToken: async (id, token) =>
        void (token ? this.tokens.set(id, token) : this.tokens.delete(id)),
      openStorage: async (id) => {
        const cache = openCache(file(id), this.keyring)
        await takeUpReturned(cache)
        const write = (...args) =>
          this.diskFault ? Promise.reject(this.diskFault) : cache.write(...args)
        return { ...cache, write }
      },
      openStaging: (id) => openStaging(join(this.folder, `${id}.uploads`)),
      deleteStorage: async (id) => deleteCache(file(id)),
    }
    this.accounts = new Accounts({ dial, transfer }, shelf, {
      push: (push) => this.pushes.push(push),
      news: (_account, news) => this.news.push(news),
      trouble: (what) => this.troubles.push(what),
    })
    this.commands = accountCommands({ dial, accounts: this.accounts, deviceName: 'Test' })
    await this.accounts.load()
    return this
  }

  async quit() {
    this.commands?.['join.close']({})
    await this.accounts?.close()
    this.accounts = null
  }

  async restart() {
    await this.quit()
    await this.start()
  }

  async signIn(link, login) {
    await this.commands['join.open']({ link })
    return (await this.commands['join.login']({ login, password: PASSWORD })).account_id
  }

  get client() {
    return this.accounts.all()[0].client
  }

  get view() {
    return this.client.view
  }

  get general() {
    return Object.values(this.view.channels).find((channel) => channel.permanent).id
  }

  async texts(channel = this.general, limit = 200) {
    return (await this.client.history.page(channel, limit)).messages
      .filter(({ notice }) => !notice)
      .map((message) => message.text)
  }

  until(state) {
    return eventually(() => this.view.status.state).toBe(state)
  }

  async goOffline() {
    this.network.down()
    await this.until('offline')
  }

  async goOnline() {
    this.network.up()
    this.client.wake()
    await this.until('online')
  }
}

export function linkTo(server, port = server.running.port, ticket = null) {
  const url = new URL(server.url)
  url.port = port
  return formatLink({ url: url.origin, pin: server.running.pin, ticket })
}

/** A new installation, signed in to an existing account over a network that the test controls. */
export async function install(server, login) {
  const app = await new Installation().start()
  app.network = await startRelay(server.running.port)
  await app.signIn(linkTo(server, app.network.port), login)
  return app
}
