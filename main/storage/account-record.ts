import { z } from 'zod'
import type { AccountRecord } from '../../client/accounts'
import { isLoopback } from '../../protocol/links'

function canBeDialled(url: string): boolean {
  try {
    const { protocol, hostname } = new URL(url)
    return protocol === 'https:' || (protocol === 'http:' && isLoopback(hostname))
  } catch {
    return false
  }
}

/** Only what opening an account needs, so that the protocol can grow without orphaning one. */
const accountRecord = z.object({
  id: z.string().regex(/^[\w-]+$/),
  address: z.object({ url: z.string().refine(canBeDialled), pin: z.string().nullable() }),
  hosted: z.boolean(),
  identity: z.object({
    server: z.object({ id: z.string(), name: z.string() }),
    me: z.object({ id: z.string(), username: z.string() }),
  }),
})

export function isAccountRecord(value: unknown): value is AccountRecord {
  return accountRecord.safeParse(value).success
}
