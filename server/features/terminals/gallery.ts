import type { ServerEvent } from '../../../protocol/contract'
import type { Terminal } from '../../../protocol/terminals'
import type { Unit } from '../../store/store'

/** The sockets that watch one channel's terminal, and the events that they are yet to be sent. */
export class Gallery {
  /** User ids by socket id. */
  private readonly watchers = new Map<string, string>()
  private pending: ServerEvent[] = []

  constructor(private readonly channelId: string) {}

  get size(): number {
    return this.watchers.size
  }

  get userIds(): string[] {
    return [...new Set(this.watchers.values())]
  }

  has(socketId: string): boolean {
    return this.watchers.has(socketId)
  }

  admit(socketId: string, userId: string): void {
    this.watchers.set(socketId, userId)
  }

  dismiss({ emit }: Unit, socketId: string): void {
    const userId = this.watchers.get(socketId)
    if (userId === undefined) return
    this.watchers.delete(socketId)
    const payload = { channel_id: this.channelId }
    emit({ kind: 'socket', userId, socketId }, { type: 'terminal.unwatched', payload })
  }

  /** Says whether anyone had to go. */
  keepOnly(unit: Unit, userIds: Set<string>): boolean {
    const barred = [...this.watchers].filter(([, userId]) => !userIds.has(userId))
    for (const [socketId] of barred) this.dismiss(unit, socketId)
    return barred.length > 0
  }

  addOutput(data: string, seq: number): void {
    const last = this.pending.at(-1)
    const earlier = last?.type === 'terminal.output' ? last.payload.data : ''
    if (earlier) this.pending.pop()
    const payload = { channel_id: this.channelId, data: earlier + data, seq }
    this.pending.push({ type: 'terminal.output', payload })
  }

  addChange(terminal: Terminal, seq: number): void {
    const payload = { channel_id: this.channelId, terminal, seq }
    this.pending.push({ type: 'terminal.changed', payload })
  }

  send({ emit }: Unit): void {
    for (const event of this.pending) {
      for (const [socketId, userId] of this.watchers)
        emit({ kind: 'socket', userId, socketId }, event)
    }
    this.pending = []
  }
}
