import { z } from 'zod'
import { parseJson } from '../../../protocol/envelope'
import type { Failure } from '../../../protocol/errors'
import { validate } from '../../../protocol/validate'

const request = z.looseObject({
  cmd: z.string().max(100),
  listener: z.string().max(200).nullish(),
})

export type Request = z.infer<typeof request>

export interface Packet {
  cmd: string
  [key: string]: unknown
}

export function parseRequest(text: string): Request {
  return validate(request, parseJson(text))
}

/** A silence that ends is what this protocol calls a timeout, and tells as a rate limit. */
export function errorOf(failure: Failure, src?: string): Packet {
  const { code, message, retry_after_ms, sanction } = failure
  if (code === 'rate_limited')
    return { cmd: 'rate_limit', reason: message, length: retry_after_ms ?? 1000 }
  if (code === 'silenced' && sanction?.until)
    return { cmd: 'rate_limit', reason: message, length: Math.max(0, sanction.until - Date.now()) }
  return { cmd: 'error', val: message, src }
}
