import { groupsOf, type Station } from '../features/routing/station'
import { Groups } from '../groups'

/** The sockets that follow topics, take addressed messages or watch traffic. */
export interface Stations {
  bySocket(socketId: string): Promise<Station | undefined>
  /** Each of those that are in any of the groups, once. */
  within(...groups: string[]): Promise<Station[]>
  all(): Promise<Station[]>
  /** Forgets a station that is in no group. */
  save(station: Station): Promise<void>
}

export class MemoryStations implements Stations {
  private readonly sockets = new Map<string, Station>()
  private readonly groups = new Groups<Station>()

  bySocket(socketId: string): Promise<Station | undefined> {
    return Promise.resolve(this.sockets.get(socketId))
  }

  within(...groups: string[]): Promise<Station[]> {
    return Promise.resolve([...new Set(groups.flatMap((group) => [...this.groups.of(group)]))])
  }

  all(): Promise<Station[]> {
    return Promise.resolve([...this.sockets.values()])
  }

  save(station: Station): Promise<void> {
    const before = this.sockets.get(station.socketId)
    if (before) for (const group of groupsOf(before)) this.groups.remove(group, before)
    const groups = groupsOf(station)
    for (const group of groups) this.groups.add(group, station)
    if (groups.length > 0) this.sockets.set(station.socketId, station)
    else this.sockets.delete(station.socketId)
    return Promise.resolve()
  }
}
