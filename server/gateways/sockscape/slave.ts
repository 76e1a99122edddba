import type { Params } from '../../../protocol/contract'
import type { Kit } from '../kit'
import { explain, type Frame, type Peer, type Talk } from '../peer'
import { PROTOCOL } from './listing'
import { decodePacket, encodePacket, malformed, readU16, u16 } from './packets'

const AUTHENTICATE = 0
const STATUS = 1
const ACCEPTED = 0
const REFUSED = 1
const MOST_TRIES = 3

const TOO_MANY_TRIES = 0x100
const BAD_LICENCE = 0x101
const LICENCE_AT_LIMIT = 0x102
const NOT_AUTHENTICATED = 0x200

type Report = Params<'directory.announce'>

/** A slave server's connection. Its licence is a key of the directory, which lists it while it stays. */
export class SlaveTalk implements Talk {
  private report: Report | null = null
  private renewal: NodeJS.Timeout | undefined
  private failures = 0

  constructor(
    private readonly kit: Kit,
    private readonly peer: Peer,
    private readonly ip: string,
  ) {}

  get trusted(): boolean {
    return this.report !== null
  }

  opened(): void {
    const renew = (): void => this.peer.later(() => this.renew())
    this.renewal = setInterval(renew, this.kit.limits.directory_report_ms)
  }

  async receive({ bytes }: Frame): Promise<void> {
    const { id, regions } = decodePacket(bytes)
    if (id === AUTHENTICATE && regions.length === 4) {
      const [name = '', , key = ''] = regions.map(String)
      const port = readU16(regions[1])
      return this.authenticate({ protocol: PROTOCOL, name, host: this.ip, port, key })
    }
    if (id !== STATUS || regions.length !== 2) throw malformed('The master knows no such packet.')
    if (!this.report) return this.decline(STATUS, NOT_AUTHENTICATED)
    const [users, capacity] = [readU16(regions[0]), readU16(regions[1]) || null]
    this.report = { ...this.report, users, capacity }
    await this.renew()
  }

  /** The protocol's answer to a bad packet is to close. */
  refuse(): void {
    this.peer.close()
  }

  async closed(): Promise<void> {
    clearInterval(this.renewal)
    await this.retract()
  }

  private async authenticate(report: Report): Promise<void> {
    await this.retract()
    try {
      await this.peer.session.request('directory.announce', report)
      this.report = report
      this.peer.send(encodePacket(ACCEPTED, [Buffer.of(AUTHENTICATE)]))
    } catch (error) {
      const code = explain(error, this.kit.log).code === 'conflict' ? LICENCE_AT_LIMIT : BAD_LICENCE
      if (++this.failures < MOST_TRIES) return this.decline(AUTHENTICATE, code)
      this.decline(AUTHENTICATE, TOO_MANY_TRIES)
      this.peer.close()
    }
  }

  private async renew(): Promise<void> {
    if (!this.report) return
    try {
      await this.peer.session.request('directory.announce', this.report)
    } catch (error) {
      // The next renewal makes up for one that was only too soon.
      if (explain(error, this.kit.log).code === 'rate_limited') return
      this.decline(STATUS, NOT_AUTHENTICATED)
      this.peer.close()
    }
  }

  /** If that fails, the key is revoked or the entry expires. */
  private async retract(): Promise<void> {
    const { report } = this
    this.report = null
    if (!report) return
    await this.peer.session
      .request('directory.retract', { key: report.key })
      .catch((error: unknown) => explain(error, this.kit.log))
  }

  private decline(id: number, code: number): void {
    this.peer.send(encodePacket(REFUSED, [Buffer.of(id), u16(code)]))
  }
}
