import type { LiveRoom } from '../features/voice/room'

/** The rooms in which someone is seated. A person is in at most one. */
export interface LiveRooms {
  byChannel(channelId: string): Promise<LiveRoom | undefined>
  byUser(userId: string): Promise<LiveRoom | undefined>
  all(): Promise<LiveRoom[]>
  /** Forgets a room that is empty. */
  save(room: LiveRoom): Promise<void>
}

export class MemoryLiveRooms implements LiveRooms {
  private readonly rooms = new Map<string, LiveRoom>()
  private readonly users = new Map<string, LiveRoom>()

  byChannel(channelId: string): Promise<LiveRoom | undefined> {
    return Promise.resolve(this.rooms.get(channelId))
  }

  byUser(userId: string): Promise<LiveRoom | undefined> {
    return Promise.resolve(this.users.get(userId))
  }

  all(): Promise<LiveRoom[]> {
    return Promise.resolve([...this.rooms.values()])
  }

  save(room: LiveRoom): Promise<void> {
    for (const { userId } of this.rooms.get(room.channelId)?.sitters ?? [])
      this.users.delete(userId)
    for (const { userId } of room.sitters) this.users.set(userId, room)
    if (room.sitters.length > 0) this.rooms.set(room.channelId, room)
    else this.rooms.delete(room.channelId)
    return Promise.resolve()
  }
}
