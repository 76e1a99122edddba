import { randomInt } from 'node:crypto'
import type { Limits } from '../../../protocol/limits'
import { Groups } from '../../groups'
import { Meter } from './meter'
import type { Address } from './session'

/**
 * The address of every allocation: IPv4's dummy address (RFC 7600), which is no host's. Relayed
 * ports exist only in this process, so nothing has to reach them and they can reach nothing.
 */
export const RELAYED_IP = '192.0.0.8'

const FIRST_PORT = 10_000
const PORTS_END = 65_536

export interface Line {
  deliver(from: Address, data: Uint8Array): void
  /** Gives up its allocation. */
  close(): void
}

/** The relay's allocations by port, and their quotas. */
export class Exchange {
  private readonly lines = new Map<number, Line>()
  private readonly portsByUser = new Groups<number>()
  private readonly userBytes: Meter
  private readonly allBytes: Meter

  constructor(
    private readonly limits: Limits,
    /** Where this process reaches the forwarder of voice channels. */
    readonly forwarder: Address,
  ) {
    this.userBytes = new Meter(limits.relay_bytes_per_second_per_user)
    this.allBytes = new Meter(limits.relay_bytes_per_second)
  }

  hasRoomFor(userId: string): boolean {
    return (
      this.lines.size < this.limits.relay_allocations &&
      this.portsByUser.of(userId).size < this.limits.relay_allocations_per_user
    )
  }

  connect(userId: string, line: Line): number {
    let port: number
    do port = randomInt(FIRST_PORT, PORTS_END)
    while (this.lines.has(port) || port === this.forwarder.port)
    this.lines.set(port, line)
    this.portsByUser.add(userId, port)
    return port
  }

  disconnect(userId: string, port: number): void {
    this.lines.delete(port)
    this.portsByUser.remove(userId, port)
  }

  expel(userId: string): void {
    for (const port of [...this.portsByUser.of(userId)]) this.lines.get(port)?.close()
  }

  lineAt({ ip, port }: Address): Line | undefined {
    return ip === RELAYED_IP ? this.lines.get(port) : undefined
  }

  /** By port alone: behind a router the server cannot know all the addresses that it goes by. */
  isForwarder({ port }: Address): boolean {
    return port === this.forwarder.port
  }

  mayCarry(userId: string, bytes: number): boolean {
    return this.userBytes.allows(userId, bytes) && this.allBytes.allows('', bytes)
  }
}
