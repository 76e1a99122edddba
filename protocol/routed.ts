import { z } from 'zod'
import { boundedText, id } from './fields'

/** A name that programs match exactly, so nothing is trimmed or folded. */
export function routingName(what: string): z.ZodString {
  return boundedText(what, 'routing_name_characters')
    .min(1)
    .refine((text) => !/[\p{Cc}\u202A-\u202E\u2066-\u2069]/u.test(text), {
      message: `${what} cannot contain control characters.`,
    })
}

/** With `text`, `data` is a string; with `binary`, a string in base64; with `json`, any value. */
export const dataFormat = z.enum(['json', 'text', 'binary'])

export const siteName = z.string().refine((text) => /^[\w.:-]{1,64}$/.test(text), {
  message: 'A site’s name is 1 to 64 letters from A to Z, digits, or _ . : -',
})
export const componentName = routingName('A component’s name')

/** Who sent it, as the server knows them. */
export const messageSource = z.object({
  user_id: id,
  username: z.string(),
  /** A site that the sender holds. */
  site: z.string().optional(),
  component: z.string().optional(),
  /** The sender is a gateway guest, who came in without a login. */
  guest: z.literal(true).optional(),
  /** The sender may `broadcast`, and gave their password for this very message. */
  admin: z.literal(true).optional(),
})

export type DataFormat = z.infer<typeof dataFormat>
export type MessageSource = z.infer<typeof messageSource>

export const givenData = {
  format: dataFormat.default('json'),
  /** Within `routed_bytes`. Without it, null. */
  data: z.unknown().optional(),
}

export const givenRoute = {
  /** A site that the caller holds. Without it, the one that this socket announced. */
  from: z.object({ site: siteName, component: componentName.optional() }).optional(),
  /** Lets it reach gateway guests too. Otherwise only a guest's message does, or one to that user. */
  guests: z.boolean().default(false),
}

export const hearing = {
  /** Takes what gateway guests send too. Otherwise only another such guest is sent that. */
  guests: z.boolean().default(false),
}

export function fitsFormat({ format, data }: { format: DataFormat; data?: unknown }): boolean {
  if (format === 'json') return true
  if (typeof data !== 'string') return false
  return format === 'text' || (data.length % 4 === 0 && /^[A-Za-z\d+/]*={0,2}$/.test(data))
}

export const MISFIT = {
  message: 'With the format “text”, data must be a string, and with “binary” a string in base64.',
  path: ['data'],
}
