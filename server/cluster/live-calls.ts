import { peopleIn, type LiveCall } from '../features/calls/call'

/** The calls that are ringing or connected. A person is in at most one. */
export interface LiveCalls {
  byId(callId: string): Promise<LiveCall | undefined>
  byUser(userId: string): Promise<LiveCall | undefined>
  all(): Promise<LiveCall[]>
  save(call: LiveCall): Promise<void>
  remove(call: LiveCall): Promise<void>
}

export class MemoryLiveCalls implements LiveCalls {
  private readonly calls = new Map<string, LiveCall>()
  private readonly users = new Map<string, LiveCall>()

  byId(callId: string): Promise<LiveCall | undefined> {
    return Promise.resolve(this.calls.get(callId))
  }

  byUser(userId: string): Promise<LiveCall | undefined> {
    return Promise.resolve(this.users.get(userId))
  }

  all(): Promise<LiveCall[]> {
    return Promise.resolve([...this.calls.values()])
  }

  save(call: LiveCall): Promise<void> {
    this.calls.set(call.id, call)
    for (const userId of peopleIn(call)) this.users.set(userId, call)
    return Promise.resolve()
  }

  remove(call: LiveCall): Promise<void> {
    this.calls.delete(call.id)
    for (const userId of peopleIn(call)) this.users.delete(userId)
    return Promise.resolve()
  }
}
