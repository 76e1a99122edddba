import type { ServerEvent } from '../../../protocol/contract'
import { hasCode, ParlorError, type Failure } from '../../../protocol/errors'
import type { User } from '../../../protocol/users'
import type { Kit } from '../kit'
import type { Before } from '../mirror'
import { explain, type Frame, type Peer, type Talk } from '../peer'
import { Addresses, nameIn, type AddressBook } from './addresses'
import { Messages } from './messages'
import { Registration } from './registration'
import type { Relays } from './relay'
import { Voice } from './voice'
import { formatLine, parseLine, refusal, type Request, type RequestOf, type Send } from './wire'

const BEFORE_LOGIN: Request['type'][] = ['registration', 'verify', 'login']

export class SocketChatTalk implements Talk {
  private readonly send: Send = (frame) => this.peer.send(formatLine(frame))
  private readonly registration: Registration
  private visit: { addresses: Addresses; messages: Messages; voice: Voice } | null = null

  constructor(
    private readonly kit: Kit,
    private readonly peer: Peer,
    private readonly relays: Relays,
    private readonly book: AddressBook,
  ) {
    this.registration = new Registration(peer.session, this.send)
  }

  async receive({ text }: Frame): Promise<void> {
    if (text.trim() === '') return
    const { type, read } = parseLine(text)
    const entering = BEFORE_LOGIN.includes(type)
    if (!entering && !this.visit)
      throw new ParlorError('unauthenticated', 'Log in or register first.')
    let request: Request | undefined
    try {
      if (entering && this.visit) throw new ParlorError('conflict', 'Log out first.')
      await this.serve((request = read()))
    } catch (error) {
      const details = request?.type === 'voice' ? request.details : undefined
      this.send({ ...refusal(type, explain(error, this.kit.log)), details })
    }
  }

  async event(event: ServerEvent, { channel }: Before): Promise<void> {
    if (!this.peer.session.signedIn) return
    if (event.type === 'message.created') this.visit?.messages.hear(event.payload.message, channel)
    else await this.visit?.voice.hear(event)
  }

  refuse(failure: Failure): void {
    this.send(refusal('general', failure))
  }

  closed(): Promise<void> {
    return this.logout()
  }

  private async serve(request: Request): Promise<void> {
    const { mirror } = this.peer.session
    switch (request.type) {
      case 'registration':
        return this.registration.begin(request.details)
      case 'verify':
        return this.registration.verify(request.otp)
      case 'login':
        return this.login(request.details)
      case 'logout':
        await this.logout()
        return this.send({ event: 'success', type: 'logout' })
      case 'users': {
        const users = [...mirror.users.values()].filter(({ deleted }) => !deleted)
        const details = users.map((user) => this.visit?.addresses.describe(user))
        return this.send({ event: 'success', type: 'users', details })
      }
      case 'message':
        return this.visit?.messages.say(request)
      case 'voice':
        return this.visit?.voice.serve(request)
    }
  }

  private async login({ username, email, password }: RequestOf<'login'>['details']): Promise<void> {
    const { peer, kit } = this
    const { session } = peer
    await session.login(nameIn(email) ?? (email || username), password)
    try {
      const addresses = await Addresses.open(session, this.book)
      const friends = await this.contacts()
      const snapshot = await session.follow()
      const messages = new Messages(peer, addresses)
      this.visit = {
        addresses,
        messages,
        voice: new Voice(peer, addresses, this.relays, this.send),
      }
      const details = {
        ...addresses.describe(session.me),
        friends: friends.map((friend) => addresses.describe(friend)),
      }
      this.send({ event: 'success', type: 'login', details })
      await messages
        .deliverUnread(snapshot, kit.limits.unsent_bytes / 2)
        .catch((error: unknown) => this.send(refusal('message', explain(error, kit.log))))
    } catch (error) {
      await this.logout()
      throw error
    }
  }

  /** An API token may be kept from direct conversations. */
  private async contacts(): Promise<User[]> {
    try {
      return (await this.peer.session.request('contact.list', {})).users
    } catch (error) {
      if (hasCode(error, 'forbidden')) return []
      throw error
    }
  }

  private async logout(): Promise<void> {
    const { visit } = this
    this.visit = null
    try {
      await visit?.voice.leave()
      await visit?.messages.markRead()
    } catch (error) {
      // Signing out ends the call just as well.
      explain(error, this.kit.log)
    }
    this.peer.session.logout()
  }
}
