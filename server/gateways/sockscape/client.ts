import { randomBytes } from 'node:crypto'
import type { Failure } from '../../../protocol/errors'
import { fold } from '../../../protocol/text/fold'
import type { Kit } from '../kit'
import { explain, type Frame, type Peer, type Talk } from '../peer'
import { listRegions } from './listing'
import { decodePacket, encodePacket, malformed, u16 } from './packets'

const LOGIN = 0
const REGISTER = 1
const LIST = 2
const [NO, YES] = [Buffer.of(0), Buffer.of(1)]
const SECRET_BYTES = 128
const MOST_TRIES = 5
const PROTOCOL_ERROR = 1002

const TOO_MANY_TRIES = 0x100
/** Also for a name that nobody has: Parlor does not tell strangers who has an account. */
const WRONG_PASSWORD = 0x102

/** From 0x130 on they are Parlor's own. */
const CODE_MAILED = 0x130
const OTHER_REFUSAL = 0x1ff
const BY_CODE: Record<string, number> = {
  name_taken: 0x100,
  email_taken: 0x110,
  invite_required: 0x131,
}
const BY_FIELD: Record<string, number> = { username: 0x101, email: 0x111, password: 0x120 }

/** A browser client's connection to the master. */
export class ClientTalk implements Talk {
  private failures = 0
  /** Its login named a server, as in the first form of the protocol, which has texts for codes. */
  private early = false
  private awaited: { name: string; registration_id: string } | null = null

  constructor(
    private readonly kit: Kit,
    private readonly peer: Peer,
  ) {}

  async receive({ bytes }: Frame): Promise<void> {
    const { id, regions } = decodePacket(bytes)
    const [name = '', password = '', email = ''] = regions.map(String)
    if (id === LOGIN && (regions.length === 2 || regions.length === 3)) {
      this.early = regions.length === 3
      return this.login(name, password)
    }
    if (id === REGISTER && regions.length === 3) return this.register(name, password, email)
    if (id !== LIST) throw malformed('The master knows no such packet.')
    this.peer.send(encodePacket(LIST, await listRegions(this.peer.session, !this.early)))
  }

  /** The protocol's answer to a bad packet is to close. */
  refuse({ code }: Failure): void {
    this.peer.close(PROTOCOL_ERROR, code)
  }

  private async login(name: string, password: string): Promise<void> {
    const { peer, awaited } = this
    try {
      // The protocol has no packet for a mailed code, so it comes once in place of the password.
      if (awaited?.name === fold(name) && /^\d{6}$/.test(password)) {
        const { registration_id } = awaited
        await peer.session.request('auth.verify', { registration_id, code: password })
        this.awaited = null
      } else await peer.session.login(name, password)
      // It is meant for a slave, but no packet to one was ever defined. So it opens nothing.
      peer.send(encodePacket(LOGIN, [YES, randomBytes(SECRET_BYTES)]))
    } catch (error) {
      const { code, message } = explain(error, this.kit.log)
      const over = ++this.failures >= MOST_TRIES || code === 'rate_limited'
      this.answer(LOGIN, NO, over ? TOO_MANY_TRIES : WRONG_PASSWORD, message)
      if (over) peer.close()
    }
  }

  private async register(username: string, password: string, email: string): Promise<void> {
    const { session } = this.peer
    try {
      const reply = await session.request('auth.register', { username, password, email })
      if (reply.status === 'registered') {
        session.logout()
        return this.answer(REGISTER, YES, 0, 'Your account is ready.')
      }
      this.awaited = { name: fold(username), registration_id: reply.registration_id }
      this.answer(REGISTER, NO, CODE_MAILED, 'Log in with the mailed code as your password.')
    } catch (error) {
      const { code, field = '', message } = explain(error, this.kit.log)
      this.answer(REGISTER, NO, BY_CODE[code] ?? BY_FIELD[field] ?? OTHER_REFUSAL, message)
    }
  }

  private answer(id: number, flag: Buffer, code: number, text: string): void {
    this.peer.send(encodePacket(id, [flag, this.early ? text : u16(code)]))
  }
}
