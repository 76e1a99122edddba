import { Secret, TOTP } from 'otpauth'
import { ParlorError } from '../../../protocol/errors'
import type { Work } from '../../dispatch/handler'
import type { Unit } from '../../store/store'
import type { Db } from '../../store/tables'
import type { AuthenticatorRow } from '../../store/tables-sign-in'
import { hashTypedCode, newTypedCode } from './typed-codes'

const STEP_MS = 30_000

export function findAuthenticator(db: Db, userId: string): Promise<AuthenticatorRow | undefined> {
  return db
    .selectFrom('authenticators')
    .selectAll()
    .where('user_id', '=', userId)
    .executeTakeFirst()
}

async function update(db: Db, userId: string, changes: Partial<AuthenticatorRow>): Promise<void> {
  await db.updateTable('authenticators').set(changes).where('user_id', '=', userId).execute()
}

export function recoveryHashes(row: AuthenticatorRow): string[] {
  return JSON.parse(row.recovery_hashes) as string[]
}

export async function removeSecondStep({ db, scrub }: Unit, userId: string): Promise<void> {
  const gone = await db
    .deleteFrom('authenticators')
    .where('user_id', '=', userId)
    .returning('user_id')
    .executeTakeFirst()
  if (gone) scrub()
}

export async function beginSecondStep(
  unit: Unit,
  user: { id: string; username: string },
  serverName: string,
): Promise<{ secret: string; uri: string }> {
  const secret = new Secret({ size: 20 })
  await removeSecondStep(unit, user.id)
  await unit.db
    .insertInto('authenticators')
    .values({
      user_id: user.id,
      secret: secret.base32,
      enabled: 0,
      used_step: 0,
      recovery_hashes: '[]',
    })
    .execute()
  // In the URI, a colon parts the issuer from the account.
  const issuer = serverName.replaceAll(':', ' ')
  return {
    secret: secret.base32,
    uri: new TOTP({ issuer, label: user.username, secret }).toString(),
  }
}

/** Also turns the second step on: it is never on without them. */
export async function issueRecoveryCodes(
  { db, services }: Work,
  userId: string,
): Promise<string[]> {
  const codes = Array.from({ length: services.limits.recovery_codes }, () => newTypedCode(4))
  const recovery_hashes = JSON.stringify(codes.map((code) => hashTypedCode(userId, code)))
  await update(db, userId, { enabled: 1, recovery_hashes })
  return codes
}

/** What using this code changes, or null if it is no good. */
function redeem(
  row: AuthenticatorRow,
  code: string,
  now: number,
): Partial<AuthenticatorRow> | null {
  if (/^\d{6}$/.test(code)) {
    const secret = Secret.fromBase32(row.secret)
    const drift = TOTP.validate({ token: code, secret, timestamp: now, window: 1 })
    const used_step = drift === null ? 0 : Math.floor(now / STEP_MS) + drift
    return used_step > row.used_step ? { used_step } : null
  }
  const hashes = recoveryHashes(row)
  const given = hashTypedCode(row.user_id, code)
  if (!hashes.includes(given)) return null
  return { recovery_hashes: JSON.stringify(hashes.filter((hash) => hash !== given)) }
}

/**
 * Guesses count for the account, from wherever they come. Only someone who has passed the first step
 * gets this far, so no stranger can lock its holder out.
 */
export async function useCode(
  { db, now, services: { allowances } }: Work,
  row: AuthenticatorRow,
  code: string,
  field: string,
): Promise<void> {
  const key = `second step ${row.user_id}`
  await allowances.spend('guesses', key)
  const changes = redeem(row, code, now)
  if (!changes) {
    const message = 'That code is wrong, or has been used. Wait for the next one.'
    throw new ParlorError('code_wrong', message, { field })
  }
  await allowances.refund('guesses', key)
  await update(db, row.user_id, changes)
}

/** Call it in the write that signs in, so that a code is used up only if that succeeds. */
export async function checkSecondStep(
  work: Work,
  userId: string,
  code: string | undefined,
  field = 'code',
): Promise<void> {
  const row = await findAuthenticator(work.db, userId)
  if (!row?.enabled) return
  if (code) return useCode(work, row, code, field)
  const message = 'Enter the code from your authenticator app, or a recovery code.'
  throw new ParlorError('totp_required', message, { field })
}
