import { weightOf, type Held } from '../features/routing/mailbox'

/** The addressed messages that have not ended, by the group of stations that they are for. */
export interface Mailboxes {
  open(group: string): Promise<Held[]>
  find(id: string): Promise<Held | undefined>
  groups(): Promise<string[]>
  /** The weight of what one sender has pending, and of all. */
  load(senderId: string): Promise<{ sender: number; server: number }>
  /** Forgets a mailbox that is empty. */
  save(group: string, held: Held[]): Promise<void>
}

export class MemoryMailboxes implements Mailboxes {
  private readonly boxes = new Map<string, Held[]>()
  private readonly byId = new Map<string, Held>()
  private readonly senders = new Map<string, number>()
  private weight = 0

  open(group: string): Promise<Held[]> {
    return Promise.resolve(this.boxes.get(group) ?? [])
  }

  find(id: string): Promise<Held | undefined> {
    return Promise.resolve(this.byId.get(id))
  }

  groups(): Promise<string[]> {
    return Promise.resolve([...this.boxes.keys()])
  }

  load(senderId: string): Promise<{ sender: number; server: number }> {
    return Promise.resolve({ sender: this.senders.get(senderId) ?? 0, server: this.weight })
  }

  save(group: string, held: Held[]): Promise<void> {
    for (const one of this.boxes.get(group) ?? []) this.count(one, -1)
    for (const one of held) this.count(one, 1)
    if (held.length > 0) this.boxes.set(group, held)
    else this.boxes.delete(group)
    return Promise.resolve()
  }

  private count(held: Held, sign: 1 | -1): void {
    const { id, source } = held.letter.heading
    const change = sign * weightOf(held.letter)
    const weight = (this.senders.get(source.user_id) ?? 0) + change
    this.weight += change
    if (weight > 0) this.senders.set(source.user_id, weight)
    else this.senders.delete(source.user_id)
    if (sign > 0) this.byId.set(id, held)
    else this.byId.delete(id)
  }
}
