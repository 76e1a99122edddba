import { z } from 'zod'
import type { LimitName } from './limits'

export const errorCodes = [
  /** Not an envelope in JSON, or not a whole binary frame. */
  'malformed',
  /** The payload does not fit the method. */
  'invalid_request',
  /** No such method. */
  'unknown_method',
  /** The method does not work over HTTP. */
  'socket_required',
  /** A size, depth or count limit was passed. A request that is too large gets HTTP 413. */
  'limit_exceeded',
  /** Wait `retry_after_ms`. HTTP adds `Retry-After`. */
  'rate_limited',
  /** Not signed in, or the token is revoked. */
  'unauthenticated',
  /** Wrong login, password or directory key. */
  'bad_credentials',
  /** Not allowed for this user. */
  'forbidden',
  /** It does not exist, or is hidden. */
  'not_found',
  /** Not possible in the present state. */
  'conflict',
  /** A user, channel, role, category, site or endpoint has that name. */
  'name_taken',
  /** An account has that address. */
  'email_taken',
  /** The server is not open. */
  'invite_required',
  /** Unknown, expired, revoked or used up. */
  'invite_invalid',
  /** Not the mailed code, the second step’s or the browser’s. */
  'code_wrong',
  /** The code or link is too old, used, or was tried too often. */
  'code_expired',
  /** The server has no mail set up. */
  'mail_unavailable',
  /** The mail server did not take the mail. */
  'mail_failed',
  /** The account is banned, as `sanction` says. */
  'banned',
  /** The account is silenced, as `sanction` says. */
  'silenced',
  /** The other person has blocked the caller. */
  'blocked',
  /** Call `auth.confirm`, then repeat the request. */
  'confirmation_required',
  /** The channel is locked. */
  'password_required',
  /** Repeat the sign-in with the code of the second step. */
  'totp_required',
  /** No JWT was given. */
  'token_missing',
  /** The JWT does not check out against any issuer. */
  'token_invalid',
  /** The JWT is too old. */
  'token_expired',
  /** The outside account may not come in. */
  'token_denied',
  /** The outside system did not answer as it should, or refused. */
  'provider_failed',
  /** The conversation is encrypted, and takes nothing in plain text. */
  'encryption_required',
  /**
   * The conversation’s members or devices have changed. Catch up, commit if need be, and seal anew.
   */
  'stale_epoch',
  /** This device has no keys yet. */
  'not_approved',
  /** The bot that has the command is not connected. */
  'bot_offline',
  /** The disk is full or failing, or the server is stopping. Retry later. */
  'unavailable',
  /** A fault in the server, which its log describes. */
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
