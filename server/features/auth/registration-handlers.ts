import type { SignedIn } from '../../../protocol/auth'
import type { Reply } from '../../../protocol/contract'
import { hasCode, ParlorError } from '../../../protocol/errors'
import { tooSoon } from '../../dispatch/allowances'
import { inSteps, type Request } from '../../dispatch/handler'
import { anyone } from '../../dispatch/permissions'
import { digest, newSecret } from '../../secrets'
import type { Services } from '../../services'
import type { Unit } from '../../store/store'
import type { Db, InviteRow, RegistrationRow } from '../../store/tables'
import { findGeneral } from '../channels/channels'
import { postNotice } from '../channels/notices'
import { requireInvite } from '../invites/invites'
import { verificationLetter } from '../mail/letters'
import { readSettings } from '../settings/settings'
import { checkUnclaimed, createUser } from '../users/users'
import { signIn } from './devices'
import { asGuess } from './guessing'
import { checkAlive, codeMatches, issueCode, wrongCode } from './mailed-codes'
import { hashPassword } from './passwords'

/** How long after its code expired a registration can still be resent. */
const KEEP_MS = 24 * 60 * 60 * 1000

type Applicant = Pick<RegistrationRow, 'username' | 'email' | 'password_hash' | 'invite_code'>

/** The invite that lets someone in, or null if the server is open and they need none. */
async function admission(unit: Unit, code: string | null): Promise<InviteRow | null> {
  const open = (await readSettings(unit.db)).joining === 'open'
  if (code === null) {
    if (open) return null
    throw new ParlorError('invite_required', 'This server needs an invite. Ask its owner for one.')
  }
  return requireInvite(unit, code).catch((error: unknown) => {
    if (open && hasCode(error, 'invite_invalid')) return null
    throw error
  })
}

async function enrol(
  unit: Unit,
  request: Request<{ device_name?: string }>,
  applicant: Applicant,
): Promise<SignedIn> {
  const invite = await admission(unit, applicant.invite_code)
  const user = await createUser(unit, {
    ...applicant,
    role: invite?.role === 'owner' ? 'owner' : 'member',
  })
  if (invite) {
    await unit.db
      .updateTable('invites')
      .set((row) => ({ uses: row('uses', '+', 1) }))
      .where('id', '=', invite.id)
      .execute()
  }
  const signedIn = await signIn(unit, request, user)
  const general = await findGeneral(unit.db)
  const notice = { kind: 'joined', user_id: user.id } as const
  await postNotice(unit, request.services.runId, general.id, user.id, notice)
  return signedIn
}

async function requireRegistration(db: Db, id: string): Promise<RegistrationRow> {
  const registration = await db
    .selectFrom('registrations')
    .selectAll()
    .where('id_hash', '=', digest(id))
    .executeTakeFirst()
  if (registration) return registration
  throw new ParlorError('code_expired', 'This registration is over. Sign in, or start again.')
}

/** The code is stored once the mail is accepted, so a failed resend leaves the earlier one alive. */
async function mailCode(
  { store, post, limits }: Services,
  id: string,
  applicant: Applicant,
): Promise<Reply<'auth.resend'>> {
  const { email } = applicant
  const account = await store.read(({ db }) => post.requireAccount(db, 'Register again.'))
  const { name } = await store.read(({ db }) => readSettings(db))
  const { code, columns } = issueCode(id, Date.now(), limits)
  await post.send(account, email, verificationLetter(name, code, limits.code_lifetime_ms))
  await store.write(async ({ db, now }) => {
    await db
      .deleteFrom('registrations')
      .where('expires_at', '<', now - KEEP_MS)
      .execute()
    await db
      .insertInto('registrations')
      .values({ ...applicant, ...columns, id_hash: digest(id) })
      .onConflict((conflict) => conflict.column('id_hash').doUpdateSet(columns))
      .execute()
  })
  return { status: 'verify', registration_id: id, email, expires_at: columns.expires_at }
}

export const registrationHandlers = [
  inSteps('auth.register', anyone, async (request) => {
    const { username, email, password, invite: invite_code = null } = request.params
    const { store, post, allowances } = request.services
    const mail = await store.read(async (unit) => {
      // The invite comes first: without one, nobody learns which names are taken.
      await admission(unit, invite_code)
      await checkUnclaimed(unit.db, username, email)
      return post.account(unit.db)
    })
    await allowances.spend('registrations_per_hour', request.caller.address)
    const applicant = { username, email, invite_code, password_hash: await hashPassword(password) }
    if (mail) return mailCode(request.services, newSecret(), applicant)
    const signedIn = await store.write((unit) => enrol(unit, request, applicant))
    return { status: 'registered' as const, ...signedIn }
  }),

  inSteps('auth.resend', anyone, async ({ params: { registration_id }, services }) => {
    const registration = await services.store.read(({ db }) =>
      requireRegistration(db, registration_id),
    )
    const wait = registration.sent_at + services.limits.code_resend_ms - Date.now()
    if (wait > 0) throw tooSoon('A code was just sent.', 'code_resend_ms', wait)
    return mailCode(services, registration_id, registration)
  }),

  inSteps('auth.verify', anyone, async (request) => {
    const { registration_id: id, code } = request.params
    const { store, limits } = request.services
    const { code_hash } = await store.read(async ({ db, now }) => {
      const registration = await requireRegistration(db, id)
      checkAlive(registration, now, limits)
      return registration
    })
    return asGuess(request, `code ${code_hash}`, async () => {
      const signedIn = await store.write(async (unit) => {
        const { db, now } = unit
        const registration = await requireRegistration(db, id)
        const { id_hash, tries } = registration
        checkAlive(registration, now, limits)
        if (codeMatches(registration, id, code)) {
          await db.deleteFrom('registrations').where('id_hash', '=', id_hash).execute()
          return enrol(unit, request, registration)
        }
        // Throwing here would roll the count back.
        await db
          .updateTable('registrations')
          .set({ tries: tries + 1 })
          .where('id_hash', '=', id_hash)
          .execute()
        return null
      })
      if (!signedIn) throw wrongCode()
      return signedIn
    })
  }),
]
