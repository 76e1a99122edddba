import { z } from 'zod'
import type { Ledger } from './ledger'
import { learn } from './sharing'
import { pin } from './trust'

const pair = z.object({ public: z.string(), private: z.string() })

/** What a new device is given, by an old one or from the vault. */
export const inheritance = z.object({
  identity: pair,
  /** Fingerprints of every identity that was this user's. */
  own: z.array(z.string()),
  pins: z.record(z.string(), pin),
  /** By channel id, for the conversations that are known to be encrypted. */
  conversations: z.record(
    z.string(),
    z.object({
      since: z.number(),
      anchor: z.object({ head: z.string(), admitted: z.array(z.string()) }).nullable(),
      /** By epoch id. */
      keys: z.record(z.string(), z.string()),
    }),
  ),
  /** In a vault. */
  recovery: pair.optional(),
  /** In an approval. Anyone can seal for the waiting device, but only the person has seen its code. */
  code: z.string().optional(),
})

export type Inheritance = z.infer<typeof inheritance>
export type Heritage = Inheritance['conversations'][string]

export async function heritageOf(ledger: Ledger, mostKeys: number): Promise<Heritage> {
  if (mostKeys > 0) await ledger.load()
  const held = [...ledger.epochs].flatMap(([id, { key }]) => (key ? [[id, key] as const] : []))
  const keys = Object.fromEntries(held.slice(0, mostKeys))
  const { since, head, admitted } = ledger.standing
  return { since, anchor: head && admitted ? { head, admitted } : null, keys }
}

export async function takeHeritage(
  ledger: Ledger,
  { since, anchor, keys }: Heritage,
): Promise<void> {
  const unread = await learn(ledger, Object.entries(keys))
  const ahead = ledger.standing.admitted === null && !ledger.epochs.has(anchor?.head ?? '')
  await ledger.enter({
    standing: { since: Math.min(since, ledger.standing.since), ...(ahead && { anchor }) },
    membership: { inherited: Object.fromEntries(unread.map((id) => [id, keys[id]!])) },
  })
}
