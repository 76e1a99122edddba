import type { ServerEvent } from '../../protocol/contract'
import type { Failure } from '../../protocol/errors'

/** Only `socket` and `sockets` reach a socket that has not called `sync.start`. */
export type Audience =
  /** Of what goes to everyone, those who are confined to a channel hear only `server.updated`. */
  | { kind: 'everyone' }
  | { kind: 'channel'; channelId: string }
  /** Those who are confined to the channel. They are not among its members. */
  | { kind: 'audience'; channelId: string }
  | { kind: 'user'; userId: string; exceptSocket?: string }
  | { kind: 'users'; userIds: string[] }
  | { kind: 'socket'; userId: string; socketId: string }
  | { kind: 'sockets'; sockets: { userId: string; socketId: string }[] }

/** Plain data, so that it can travel between servers. */
export type Note =
  | { kind: 'event'; to: Audience; event: ServerEvent }
  /** Signs out the sockets of these devices, and tells all but `quietSocket` why. */
  | {
      kind: 'revoked'
      deviceIds: string[]
      message: string
      sanction?: Failure['sanction']
      quietSocket?: string
    }

/** Hands every note to every listener, in the order of publishing. */
export interface Bus {
  publish(note: Note): Promise<void>
  listen(listener: (note: Note) => void): void
}

export class MemoryBus implements Bus {
  private readonly listeners: ((note: Note) => void)[] = []

  publish(note: Note): Promise<void> {
    for (const listener of this.listeners) listener(note)
    return Promise.resolve()
  }

  listen(listener: (note: Note) => void): void {
    this.listeners.push(listener)
  }
}
