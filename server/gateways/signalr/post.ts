import type { AddressedMessage, Destination, Fate } from '../../../protocol/addressed'
import { hasCode, ParlorError } from '../../../protocol/errors'
import type { Session } from '../session'
import { obey } from './admin'
import {
  envelopeOf,
  ID_TAG,
  isAdminCommand,
  messageIdIn,
  parseEnvelope,
  systemEnvelope,
  type Envelope,
  type Posted,
} from './envelope'
import { BROADCAST, findPlayer, requirePlayer, SYSTEM } from './names'

interface Receipt {
  MessageId?: string
  State: Fate['state']
}

function actorIn(name: string): { site: string; component?: string } {
  const [site = '', ...rest] = name.split('/')
  return { site, component: rest.join('/') || undefined }
}

function passwordIn({ metadata: { password } }: Posted): string {
  if (password) return password
  throw new ParlorError('confirmation_required', 'An admin command needs Metadata.password.')
}

/** One connection's envelopes, in and out. */
export class Post {
  /** The sender's id for each message that waits. The server's queues bound it. */
  private readonly pending = new Map<string, string>()

  constructor(
    private readonly session: Session,
    private readonly deliver: (envelope: Envelope) => void,
  ) {}

  async listen(): Promise<void> {
    try {
      await this.session.request('address.listen', {})
    } catch (error) {
      // Someone who may only chat is still let in.
      if (!hasCode(error, 'forbidden')) throw error
    }
  }

  async send(value: unknown): Promise<Receipt> {
    try {
      return await this.route(parseEnvelope(value))
    } catch (error) {
      if (error instanceof ParlorError)
        this.tell('Error', {
          MessageId: messageIdIn(value),
          Code: error.code,
          Error: error.message,
        })
      throw error
    }
  }

  async receive(addressed: AddressedMessage): Promise<void> {
    this.deliver(envelopeOf(addressed, this.session.me.username))
    // The envelope has no way to answer, so handing it on is all that can be vouched for.
    if (addressed.ack) await this.session.request('address.ack', { id: addressed.id })
  }

  settle({ id, state, cause }: Fate): void {
    const MessageId = this.pending.get(id)
    if (MessageId === undefined || state === 'pending') return
    this.pending.delete(id)
    if (state === 'failed')
      this.tell('Error', { MessageId, Code: cause, Error: 'The message was not delivered.' })
  }

  private tell(type: string, payload: object): void {
    this.deliver(systemEnvelope(this.session.me.username, type, payload))
  }

  private async route(posted: Posted): Promise<Receipt> {
    const { messageid, source, destination, messagetype: type, metadata } = posted
    const admin_password = isAdminCommand(type) ? passwordIn(posted) : undefined
    if (destination.toLowerCase() === SYSTEM.toLowerCase()) {
      if (admin_password === undefined)
        throw new ParlorError('invalid_request', 'System takes only an AdminCommand.')
      await obey(this.session, posted, admin_password)
      this.tell('Response', { MessageId: messageid, State: 'acknowledged' })
      return { MessageId: messageid, State: 'acknowledged' }
    }
    const { fate } = await this.session.request('address.send', {
      to: await this.resolve(destination),
      from: /^[^@].*\//.test(source) ? actorIn(source) : undefined,
      type,
      format: posted.payloadtype,
      data: posted.data,
      priority: metadata.priority,
      retries: metadata.retries,
      tags: messageid ? [...metadata.tags, ID_TAG + messageid] : metadata.tags,
      admin_password,
    })
    const MessageId = messageid ?? fate.id
    this.pending.set(fate.id, MessageId)
    this.settle(fate)
    return { MessageId, State: fate.state }
  }

  private async resolve(name: string): Promise<Destination> {
    if (name.toLowerCase() === BROADCAST.toLowerCase()) return { kind: 'all' }
    if (name.startsWith('@'))
      return { kind: 'user', user_id: await requirePlayer(this.session, name) }
    const user_id = name.includes('/') ? null : await findPlayer(this.session, name)
    return user_id ? { kind: 'user', user_id } : { kind: 'site', ...actorIn(name) }
  }
}
