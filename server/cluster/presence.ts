import { Groups } from '../groups'

/** Who has a socket that follows events. */
export interface Presence {
  /** True if this brought the user online. */
  arrive(userId: string, socketId: string): Promise<boolean>
  /** True if this took the user offline. */
  depart(userId: string, socketId: string): Promise<boolean>
  isOnline(userId: string): Promise<boolean>
  online(): Promise<string[]>
}

export class MemoryPresence implements Presence {
  private readonly sockets = new Groups<string>()

  arrive(userId: string, socketId: string): Promise<boolean> {
    const first = this.sockets.of(userId).size === 0
    this.sockets.add(userId, socketId)
    return Promise.resolve(first)
  }

  depart(userId: string, socketId: string): Promise<boolean> {
    const removed = this.sockets.remove(userId, socketId)
    return Promise.resolve(removed && this.sockets.of(userId).size === 0)
  }

  isOnline(userId: string): Promise<boolean> {
    return Promise.resolve(this.sockets.of(userId).size > 0)
  }

  online(): Promise<string[]> {
    return Promise.resolve(this.sockets.keys())
  }
}
