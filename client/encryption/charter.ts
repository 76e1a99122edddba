import { z } from 'zod'
import { fingerprint } from '../../protocol/crypto/keys'
import { id } from '../../protocol/fields'

/** What the device that makes an epoch says of it. Only such a statement adds a person. */
export const charter = z.object({
  channel_id: id,
  previous: id.nullable(),
  /** By user id, the fingerprint of their identity. Null for someone who has none yet. */
  members: z.record(id, id.nullable()),
  /** Those whom the signer's user let in. */
  added: z.array(id),
  /** By which the epoch's key is known, whoever hands it over. */
  check: id,
})

export type Charter = z.infer<typeof charter>

export function checkOf(key: string): string {
  return fingerprint(`key ${key}`)
}

/** Who is let in after a charter that this device had not seen. */
export function admitted(
  before: string[],
  { members, added }: Charter,
  vouched: boolean,
): string[] {
  return Object.keys(members).filter(
    (userId) => before.includes(userId) || (vouched && added.includes(userId)),
  )
}
