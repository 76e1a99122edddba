import type { SignedIn } from '../protocol/auth'
import type { Reply } from '../protocol/contract'
import { hasCode, ParlorError, toFailure } from '../protocol/errors'
import { label } from '../protocol/fields'
import type { Link, ServerAddress } from '../protocol/links'
import type { Greeting } from '../protocol/server'
import { validate } from '../protocol/validate'
import { z } from 'zod'
import type { Account, Accounts } from './accounts'
import type { CommandParams } from './bridge'
import type { Doorway, JoinStep } from './bridge-join'
import { Connection, type Request } from './connection'
import { guestId } from './guest-id'
import type { Dial } from './socket'

export interface JoiningOptions {
  dial: Dial
  accounts: Accounts
  deviceName: string
  /** Random, and the same for as long as this installation lasts. */
  guestSecret(): string
}

const naming = z.object({ server_name: label('A server name').optional() })

/** A server's id is its own claim. Only a pin, or an unchanged address, proves it the same one. */
function provesSame(known: ServerAddress, reached: ServerAddress): boolean {
  return known.pin === reached.pin && (known.pin !== null || known.url === reached.url)
}

/** One visit to a server's door: from a link to a signed-in account. */
export class Joining {
  private readonly address: ServerAddress
  private connection: Connection | null = null
  private closed = false
  private registrationId = ''
  private flow = ''
  private audience = false
  private serverName: string | undefined

  constructor(
    private readonly options: JoiningOptions,
    private readonly link: Link,
    private readonly hosted: boolean,
  ) {
    const sameUrl = options.accounts.all().find(({ record }) => record.address.url === link.url)
    const bare = link.pin === null && link.ticket === null
    this.address = { url: link.url, pin: bare ? (sameUrl?.record.address.pin ?? null) : link.pin }
  }

  async knock(): Promise<Doorway> {
    const server = await this.connect().greeting
    const known = this.knownAccount(server)
    const same = known !== undefined && provesSame(known.record.address, this.address)
    // The server has a new address, or was moved to or from this computer with a backup.
    const movedHere = this.hosted && !known?.record.hosted
    if (same && (movedHere || known.client.view.status.state !== 'online')) {
      this.options.accounts.move(known.record.id, this.address, this.hosted)
    }
    const ticket = await this.readTicket()
    this.audience = ticket.kind === 'invite' && ticket.role === 'audience'
    return {
      address: new URL(this.address.url).host,
      server,
      ticket,
      known: known
        ? {
            account_id: known.record.id,
            username: known.client.view.me.username,
            signed_in: same && known.client.view.status.state !== 'signed_out',
            certificate_changed: !same,
            guest: known.client.view.me.role === 'guest',
            passwordless: known.client.view.me.passwordless ?? false,
          }
        : null,
    }
  }

  async register({ server_name, ...form }: CommandParams<'join.register'>): Promise<JoinStep> {
    this.serverName = validate(naming, { server_name }).server_name
    const reply = await this.request('auth.register', { ...form, ...this.invite, ...this.device })
    return reply.status === 'verify' ? this.awaitCode(reply) : this.enter(reply)
  }

  async verify(code: string): Promise<JoinStep> {
    const params = { registration_id: this.registrationId, code, ...this.device }
    return this.enter(await this.request('auth.verify', params))
  }

  async resend(): Promise<JoinStep> {
    const params = { registration_id: this.registrationId }
    return this.awaitCode(await this.request('auth.resend', params))
  }

  async login(form: CommandParams<'join.login'>): Promise<JoinStep> {
    this.serverName = undefined
    return this.enter(await this.request('auth.login', { ...form, ...this.device }))
  }

  async guest(name: string | undefined): Promise<JoinStep> {
    const { id } = await this.connect().greeting
    const secret = this.options.guestSecret()
    const client_id = await guestId(secret, { ...this.address, id }, this.audience)
    return this.enter(
      await this.request('auth.guest', { client_id, name, ...this.invite, ...this.device }),
    )
  }

  async token(code: string | undefined): Promise<JoinStep> {
    const { ticket } = this.link
    const token = ticket?.kind === 'token' ? ticket.code : undefined
    return this.enter(await this.request('auth.token', { token, code, ...this.device }))
  }

  async leaveForProvider(choice: CommandParams<'join.provider'>): Promise<string> {
    const { flow, url } = await this.request('oidc.start', choice)
    this.flow = flow
    return url
  }

  async returnFromProvider(codes: CommandParams<'join.return'>): Promise<JoinStep> {
    const params = { ...codes, flow: this.flow, ...this.invite, ...this.device }
    return this.enter(await this.request('oidc.finish', params))
  }

  async forgot(login: string): Promise<void> {
    await this.request('auth.forgot', { login })
  }

  async resetByMail(form: CommandParams<'join.reset_by_mail'>): Promise<JoinStep> {
    return this.enter(await this.request('auth.reset_by_mail', { ...form, ...this.device }))
  }

  async resetByLink(password: string): Promise<JoinStep> {
    const { ticket } = this.link
    if (ticket?.kind !== 'reset') throw new ParlorError('invalid_link', 'This is no reset link.')
    const params = { code: ticket.code, password, ...this.device }
    return this.enter(await this.request('auth.reset_by_link', params))
  }

  close(): void {
    this.closed = true
    this.connection?.close()
  }

  private get device(): { device_name: string } {
    return { device_name: this.options.deviceName }
  }

  private get invite(): { invite?: string } {
    const { ticket } = this.link
    return ticket?.kind === 'join' ? { invite: ticket.code } : {}
  }

  /** A person may sit at a form for longer than a socket lasts. */
  private connect(): Connection {
    if (this.closed) throw new ParlorError('offline', 'Open the link again to go on.')
    if (!this.connection?.open) {
      const unheard = { event: (): void => undefined, lost: (): void => undefined }
      this.connection = new Connection(this.options.dial, this.address, unheard)
    }
    return this.connection
  }

  private readonly request: Request = async (name, params) => {
    const connection = this.connect()
    await connection.greeting
    return connection.request(name, params)
  }

  /** A seat in an audience is no account: it must not stand in the way of joining. */
  private knownAccount(server: Greeting): Account | undefined {
    const there = this.options.accounts
      .all()
      .filter(({ record }) => record.identity.server.id === server.id)
      .filter(({ record }) => !record.identity.me.confined_to)
    return there.find(({ client }) => client.view.status.state !== 'signed_out') ?? there.at(-1)
  }

  private async readTicket(): Promise<Doorway['ticket']> {
    const { ticket } = this.link
    if (!ticket) return { kind: 'none' }
    if (ticket.kind !== 'join') return { kind: ticket.kind }
    try {
      return { kind: 'invite', ...(await this.request('invite.check', { code: ticket.code })) }
    } catch (error) {
      if (!hasCode(error, 'invite_invalid')) throw error
      return { kind: 'dead_invite', message: toFailure(error).message }
    }
  }

  private awaitCode({ registration_id, email, expires_at }: Reply<'auth.resend'>): JoinStep {
    this.registrationId = registration_id
    return { step: 'verify', email, expires_at }
  }

  private async enter(signedIn: SignedIn): Promise<JoinStep> {
    const greeting = await this.connect().greeting
    const { id, name, joining, mail } = greeting
    if (this.serverName && signedIn.user.role === 'owner') {
      // The account exists by now. A name that did not arrive can be set later.
      await this.request('server.update', { name: this.serverName }).catch(() => undefined)
    }
    this.close()

    const own = this.knownAccount(greeting)?.record
    const place =
      own?.hosted && provesSame(own.address, this.address)
        ? { address: own.address, hosted: true }
        : { address: this.address, hosted: this.hosted }
    const server = { id, name, joining, mail }
    const account_id = await this.options.accounts.admit({ ...place, server }, signedIn)
    return { step: 'done', account_id }
  }
}
