import { Groups } from '../groups'

/** Which sockets are signed in as whom, whether or not they follow events. */
export interface Sessions {
  /** Takes a place for a socket that is about to sign in. False if `most` others hold one. */
  claim(userId: string, socketId: string, most: number): Promise<boolean>
  /** The socket is now this user's, or nobody's. It gives up whatever else it had claimed. */
  settle(socketId: string, userId: string | null): void
}

export class MemorySessions implements Sessions {
  private readonly socketsByUser = new Groups<string>()
  private readonly usersBySocket = new Groups<string>()

  claim(userId: string, socketId: string, most: number): Promise<boolean> {
    const sockets = this.socketsByUser.of(userId)
    const granted = sockets.has(socketId) || sockets.size < most
    if (granted) this.add(userId, socketId)
    return Promise.resolve(granted)
  }

  settle(socketId: string, userId: string | null): void {
    for (const earlier of [...this.usersBySocket.of(socketId)]) {
      this.socketsByUser.remove(earlier, socketId)
      this.usersBySocket.remove(socketId, earlier)
    }
    if (userId !== null) this.add(userId, socketId)
  }

  private add(userId: string, socketId: string): void {
    this.socketsByUser.add(userId, socketId)
    this.usersBySocket.add(socketId, userId)
  }
}
