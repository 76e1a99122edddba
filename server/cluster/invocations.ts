import type { Scope } from '../../protocol/users'

/** A socket of a bot that follows events. */
export interface Ear {
  socketId: string
  scope: Scope
  /** It has registered commands. Others may be `parlor tail`, which would answer none. */
  registered?: true
}

export interface Invocation {
  id: string
  name: string
  botId: string
  userId: string
  channelId: string
  threadId?: string
  until: number
  repliesLeft: number
}

/** Where bots listen for slash commands, and which invocations they can still answer. */
export interface Invocations {
  listen(botId: string, ear: Ear): Promise<void>
  markRegistered(botId: string, socketId: string): Promise<void>
  stopListening(botId: string, socketId: string): Promise<void>
  /** Those that registered, then the others, and of each the latest first. */
  earsOf(botId: string): Promise<Ear[]>
  open(invocation: Invocation, now: number): Promise<void>
  /** Uses up one of its replies. Null if it has none left, is over, or is another bot's. */
  takeReply(id: string, botId: string, now: number): Promise<Invocation | null>
}

export class MemoryInvocations implements Invocations {
  private readonly ears = new Map<string, Ear[]>()
  /** Oldest first. */
  private readonly waiting = new Map<string, Invocation>()

  listen(botId: string, ear: Ear): Promise<void> {
    const known = this.find(botId, ear.socketId)
    this.ears.set(botId, [{ ...known, ...ear }, ...this.others(botId, ear.socketId)])
    return Promise.resolve()
  }

  markRegistered(botId: string, socketId: string): Promise<void> {
    const ear = this.find(botId, socketId)
    return ear ? this.listen(botId, { ...ear, registered: true }) : Promise.resolve()
  }

  stopListening(botId: string, socketId: string): Promise<void> {
    const left = this.others(botId, socketId)
    if (left.length > 0) this.ears.set(botId, left)
    else this.ears.delete(botId)
    return Promise.resolve()
  }

  earsOf(botId: string): Promise<Ear[]> {
    const ears = [...(this.ears.get(botId) ?? [])]
    return Promise.resolve(ears.sort((a, b) => Number(!a.registered) - Number(!b.registered)))
  }

  open(invocation: Invocation, now: number): Promise<void> {
    for (const { id, until } of this.waiting.values()) {
      if (until > now) break
      this.waiting.delete(id)
    }
    this.waiting.set(invocation.id, invocation)
    return Promise.resolve()
  }

  takeReply(id: string, botId: string, now: number): Promise<Invocation | null> {
    const invocation = this.waiting.get(id)
    if (invocation?.botId !== botId || invocation.until <= now) return Promise.resolve(null)
    if (--invocation.repliesLeft <= 0) this.waiting.delete(id)
    return Promise.resolve(invocation)
  }

  private find(botId: string, socketId: string): Ear | undefined {
    return this.ears.get(botId)?.find((ear) => ear.socketId === socketId)
  }

  private others(botId: string, socketId: string): Ear[] {
    return this.ears.get(botId)?.filter((ear) => ear.socketId !== socketId) ?? []
  }
}
