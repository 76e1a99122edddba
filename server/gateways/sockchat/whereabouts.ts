import type { Channel } from '../../../protocol/channels'
import type { User } from '../../../protocol/users'
import type { Mirror } from '../mirror'

export interface Visitor {
  userId: string
  /** Null while it signs in. */
  channelId: string | null
  noticeMove(userId: string): void
}

/**
 * A Sock Chat client is in one channel at a time, although its user stays a member of the others.
 * Whoever uses no such client is in all of their channels.
 */
export class Whereabouts {
  private readonly byUser = new Map<string, Set<Visitor>>()

  arrive(visitor: Visitor): void {
    this.byUser.set(visitor.userId, (this.byUser.get(visitor.userId) ?? new Set()).add(visitor))
  }

  move(visitor: Visitor, channelId: string): void {
    visitor.channelId = channelId
    this.tell(visitor.userId)
  }

  depart(visitor: Visitor): void {
    const visitors = this.byUser.get(visitor.userId)
    if (!visitors?.delete(visitor)) return
    // Going offline is told by itself, and nobody is to be seen entering channels just before it.
    if (visitors.size === 0) this.byUser.delete(visitor.userId)
    else this.tell(visitor.userId)
  }

  isIn(userId: string, { id, permanent }: Channel): boolean {
    const visitors = this.byUser.get(userId)
    if (!visitors) return true
    return [...visitors].some(({ channelId }) => (channelId ? channelId === id : permanent))
  }

  peopleIn(mirror: Mirror, channel: Channel): User[] {
    return mirror.online(channel).filter(({ id }) => this.isIn(id, channel))
  }

  private tell(userId: string): void {
    for (const visitors of this.byUser.values())
      for (const visitor of visitors) visitor.noticeMove(userId)
  }
}
