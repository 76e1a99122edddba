import { ParlorError } from '../../../protocol/errors'
import type { Limits } from '../../../protocol/limits'
import { digest, newMailedCode } from '../../secrets'
import type { MailedCodeColumns } from '../../store/tables'

export interface IssuedCode {
  code: string
  columns: MailedCodeColumns
}

/** `holder` goes into the hash, so that equal codes do not look equal. */
export function issueCode(
  holder: string,
  now: number,
  limits: Limits,
  digits?: number,
): IssuedCode {
  const code = newMailedCode(digits)
  const expires_at = now + limits.code_lifetime_ms
  return { code, columns: { code_hash: digest(holder, code), tries: 0, sent_at: now, expires_at } }
}

export function codeMatches(stored: MailedCodeColumns, holder: string, code: string): boolean {
  return stored.code_hash === digest(holder, code)
}

export function checkAlive(stored: MailedCodeColumns, now: number, limits: Limits): void {
  if (stored.tries >= limits.code_tries) {
    throw new ParlorError('code_expired', 'Too many wrong codes were tried. Ask for a new one.', {
      field: 'code',
      limit: 'code_tries',
    })
  }
  if (stored.expires_at <= now) {
    throw new ParlorError('code_expired', 'That code has expired. Ask for a new one.', {
      field: 'code',
      limit: 'code_lifetime_ms',
    })
  }
}

export function wrongCode(): ParlorError {
  return new ParlorError('code_wrong', 'That is not the code. Check the latest mail.', {
    field: 'code',
  })
}
