import type { SignedIn } from '../../../protocol/auth'
import { tooSoon } from '../../dispatch/allowances'
import { inSteps, type Request } from '../../dispatch/handler'
import { anyone } from '../../dispatch/permissions'
import type { Unit } from '../../store/store'
import type { InviteRow } from '../../store/tables'
import { createUser } from '../users/users'
import { admission, countUse, postJoined } from './admission'
import { signIn } from './devices'
import {
  apply,
  mailCode,
  redeemRegistration,
  requireRegistration,
  type Applicant,
} from './registrations'

const INVITES: InviteRow['role'][] = ['owner', 'member']

async function enrol(
  unit: Unit,
  request: Request<{ device_name?: string }>,
  applicant: Applicant,
): Promise<SignedIn> {
  const invite = await admission(unit, applicant.invite_code, INVITES)
  const user = await createUser(unit, {
    ...applicant,
    role: invite?.role === 'owner' ? 'owner' : 'member',
  })
  await countUse(unit.db, invite)
  const signedIn = await signIn(unit, request, user)
  await postJoined({ ...unit, services: request.services }, user.id)
  return signedIn
}

export const registrationHandlers = [
  inSteps('auth.register', anyone, (request) =>
    apply(request, INVITES, async (unit, applicant) => ({
      status: 'registered' as const,
      ...(await enrol(unit, request, applicant)),
    })),
  ),

  inSteps('auth.resend', anyone, async ({ params: { registration_id }, services }) => {
    const registration = await services.store.read(({ db }) =>
      requireRegistration(db, registration_id),
    )
    const wait = registration.sent_at + services.limits.code_resend_ms - Date.now()
    if (wait > 0) throw tooSoon('A code was just sent.', 'code_resend_ms', wait)
    return mailCode(services, registration_id, registration)
  }),

  inSteps('auth.verify', anyone, (request) =>
    redeemRegistration(request, (unit, applicant) => enrol(unit, request, applicant)),
  ),
]
