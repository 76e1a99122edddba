import { Groups } from '../groups'

/** A user is idle while every one of their sockets is. */
export type Activity = 'active' | 'idle'

/** Who has a socket that follows events. */
export interface Presence {
  arrive(userId: string, socketId: string): Promise<void>
  /** True if this took the user offline. */
  depart(userId: string, socketId: string): Promise<boolean>
  /** Holds until the socket departs, and may come before it arrives. */
  setIdle(socketId: string, idle: boolean): Promise<void>
  /** Undefined for someone who is offline. */
  activityOf(userId: string): Promise<Activity | undefined>
  online(): Promise<Map<string, Activity>>
}

export class MemoryPresence implements Presence {
  private readonly sockets = new Groups<string>()
  private readonly idle = new Set<string>()

  arrive(userId: string, socketId: string): Promise<void> {
    this.sockets.add(userId, socketId)
    return Promise.resolve()
  }

  depart(userId: string, socketId: string): Promise<boolean> {
    this.idle.delete(socketId)
    const removed = this.sockets.remove(userId, socketId)
    return Promise.resolve(removed && this.sockets.of(userId).size === 0)
  }

  setIdle(socketId: string, idle: boolean): Promise<void> {
    if (idle) this.idle.add(socketId)
    else this.idle.delete(socketId)
    return Promise.resolve()
  }

  activityOf(userId: string): Promise<Activity | undefined> {
    return Promise.resolve(this.sockets.of(userId).size > 0 ? this.judge(userId) : undefined)
  }

  online(): Promise<Map<string, Activity>> {
    return Promise.resolve(new Map(this.sockets.keys().map((id) => [id, this.judge(id)])))
  }

  private judge(userId: string): Activity {
    return [...this.sockets.of(userId)].every((id) => this.idle.has(id)) ? 'idle' : 'active'
  }
}
