import { z } from 'zod'
import type { Failure } from '../../../protocol/errors'
import { validate } from '../../../protocol/validate'

const name = z
  .union([z.string(), z.number()])
  .nullish()
  .transform((given) =>
    given === undefined || given === null || given === '' ? null : String(given),
  )

const hubMessage = z.object({
  id: name,
  type: z.string().min(1),
  info: z
    .record(z.string(), z.unknown())
    .nullish()
    .transform((info) => info ?? {}),
  user_id: name,
  site_id: name,
})

export type HubMessage = z.output<typeof hubMessage>

export function toMessage(value: unknown): HubMessage {
  return validate(hubMessage, value, 'malformed')
}

/** Parlor's own programs can send any value. */
export function infoOf(data: unknown): HubMessage['info'] {
  if (data === null || data === undefined) return {}
  return typeof data === 'object' && !Array.isArray(data) ? { ...data } : { value: data }
}

export function fromHub(type: string, info: HubMessage['info']): HubMessage {
  return { id: 'hub', type, info, user_id: null, site_id: null }
}

export function errorOf({ code, message, retry_after_ms }: Failure): HubMessage {
  return fromHub('error', { code, message, retry_after_ms })
}
