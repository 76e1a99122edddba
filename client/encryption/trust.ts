import { z } from 'zod'

export const pin = z.object({
  current: z.string(),
  /** What these signed while they were current still stands. */
  former: z.array(z.string()),
  /** Met since, and not yet shown to the person. Nothing is sent to this user meanwhile. */
  doubted: z.array(z.string()),
  /** The person has compared safety numbers for `current`. */
  verified: z.boolean(),
})

export type Pin = z.infer<typeof pin>

/** Which identity key is whose, by fingerprint. The first that is met is believed. */
export class Trust {
  /** By user id. Replaced at each change. */
  pins: Record<string, Pin> = {}

  /** `id` is said to be the user's identity now. */
  claim(userId: string, id: string): void {
    const known = this.pins[userId]
    if (!known) this.set(userId, { current: id, former: [], doubted: [], verified: false })
    else if (id !== known.current && !known.doubted.includes(id)) {
      this.set(userId, { ...known, doubted: [...known.doubted, id] })
    }
  }

  /** `id` is said to have been the user's identity at some time. */
  witness(userId: string, id: string): void {
    if (!this.isFormer(userId, id)) this.claim(userId, id)
  }

  isFormer(userId: string, id: string): boolean {
    return this.pins[userId]?.former.includes(id) ?? false
  }

  isDoubted(userId: string): boolean {
    return (this.pins[userId]?.doubted.length ?? 0) > 0
  }

  /** The person has seen the warning, or has compared safety numbers. */
  accept(userId: string, current: string, verified: boolean): void {
    const known = this.pins[userId]
    const met = known ? [known.current, ...known.former, ...known.doubted] : []
    const former = [...new Set(met)].filter((id) => id !== current)
    this.set(userId, { current, former, doubted: [], verified })
  }

  /** From the user's other device. Where the two disagree, the next claim raises the warning. */
  inherit(pins: Record<string, Pin>): void {
    this.pins = { ...this.pins, ...pins }
  }

  private set(userId: string, changed: Pin): void {
    this.pins = { ...this.pins, [userId]: changed }
  }
}
