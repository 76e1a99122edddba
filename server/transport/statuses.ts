import type { ErrorCode, Failure } from '../../protocol/errors'

const STATUSES: Record<ErrorCode, number> = {
  malformed: 400,
  invalid_request: 400,
  unknown_method: 404,
  socket_required: 400,
  limit_exceeded: 400,
  rate_limited: 429,
  unauthenticated: 401,
  bad_credentials: 401,
  forbidden: 403,
  not_found: 404,
  conflict: 409,
  name_taken: 409,
  email_taken: 409,
  invite_required: 403,
  invite_invalid: 403,
  code_wrong: 400,
  code_expired: 410,
  mail_unavailable: 409,
  mail_failed: 502,
  banned: 403,
  silenced: 403,
  blocked: 403,
  confirmation_required: 403,
  password_required: 403,
  totp_required: 401,
  token_missing: 401,
  token_invalid: 401,
  token_expired: 401,
  token_denied: 403,
  provider_failed: 502,
  encryption_required: 409,
  stale_epoch: 409,
  not_approved: 403,
  bot_offline: 409,
  unavailable: 503,
  internal: 500,
}

export interface HttpHead {
  status: number
  headers: Record<string, string>
}

/** The HTTP status and headers that go with a failure, or with none. */
export function headFor(failure: Failure | null): HttpHead {
  const headers: Record<string, string> = {
    'Content-Type': 'application/json; charset=utf-8',
    'Cache-Control': 'no-store',
    'X-Content-Type-Options': 'nosniff',
  }
  if (!failure) return { status: 200, headers }
  const { code, limit, retry_after_ms } = failure
  const status = limit?.startsWith('frame_bytes') ? 413 : STATUSES[code as ErrorCode]
  if (retry_after_ms) headers['Retry-After'] = String(Math.ceil(retry_after_ms / 1000))
  if (status === 401) headers['WWW-Authenticate'] = 'Bearer'
  return { status, headers }
}
