import { z } from 'zod'
import type { LimitName } from './limits'

export const errorCodes = [
  'malformed',
  'invalid_request',
  'unknown_method',
  'socket_required',
  'limit_exceeded',
  'rate_limited',
  'unauthenticated',
  'bad_credentials',
  'forbidden',
  'not_found',
  'conflict',
  'name_taken',
  'email_taken',
  'invite_required',
  'invite_invalid',
  'code_wrong',
  'code_expired',
  'mail_unavailable',
  'mail_failed',
  'banned',
  'silenced',
  'blocked',
  'confirmation_required',
  'password_required',
  'totp_required',
  'token_missing',
  'token_invalid',
  'token_expired',
  'token_denied',
  'provider_failed',
  'encryption_required',
  'stale_epoch',
  'not_approved',
  'unavailable',
  'internal',
] as const

export type ErrorCode = (typeof errorCodes)[number]

/** Failures that a client finds by itself. No server sends them. */
export type LocalErrorCode =
  'offline' | 'certificate' | 'invalid_link' | 'storage' | 'identity_changed' | 'hosting'

export const failure = z.object({
  code: z.string(),
  /** A sentence for people: the cause and, where there is one, the way out. */
  message: z.string(),
  /** The payload field at fault. */
  field: z.string().optional(),
  /** The name of the limit that was passed. */
  limit: z.string().optional(),
  retry_after_ms: z.number().optional(),
  /** With `banned` and `silenced`. */
  sanction: z.object({ reason: z.string(), until: z.number().nullable() }).optional(),
})

export type Failure = z.infer<typeof failure>

export interface FailureDetails {
  field?: string
  limit?: LimitName
  retry_after_ms?: number
  sanction?: Failure['sanction']
}

/** A failure that was foreseen and can be shown to the person who caused it. */
export class ParlorError extends Error {
  readonly failure: Failure

  constructor(code: ErrorCode | LocalErrorCode, message: string, details: FailureDetails = {}) {
    super(message)
    this.name = 'ParlorError'
    this.failure = { code, message, ...details }
  }

  /** Codes are open-ended on the wire, since a newer server may know more of them. */
  static received(received: Failure): ParlorError {
    const error = new ParlorError('internal', received.message)
    Object.assign(error.failure, received)
    return error
  }

  get code(): string {
    return this.failure.code
  }
}

export function hasCode(error: unknown, ...codes: (ErrorCode | LocalErrorCode)[]): boolean {
  return error instanceof ParlorError && (codes as string[]).includes(error.code)
}

export function toFailure(error: unknown): Failure {
  if (error instanceof ParlorError) return error.failure
  return { code: 'internal', message: error instanceof Error ? error.message : String(error) }
}
