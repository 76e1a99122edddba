import type { Audience } from '../../cluster/bus'
import type { RingingCall } from './call'

/** The sockets that can be rung, each with the gateway that it came through. */
export class Phones {
  private readonly byUser = new Map<string, Map<string, string | undefined>>()

  add(userId: string, socketId: string, gateway: string | undefined): void {
    const own = this.byUser.get(userId) ?? new Map<string, string | undefined>()
    this.byUser.set(userId, own.set(socketId, gateway))
  }

  remove(userId: string, socketId: string): void {
    const own = this.byUser.get(userId)
    if (own?.delete(socketId) && own.size === 0) this.byUser.delete(userId)
  }

  /** Those of the callee that could exchange sound with the caller. */
  rungBy({ caller, callee: { userId } }: RingingCall): Audience[] {
    return [...(this.byUser.get(userId) ?? [])]
      .filter(([, gateway]) => gateway === caller.gateway)
      .map(([socketId]) => ({ kind: 'socket', userId, socketId }))
  }
}
