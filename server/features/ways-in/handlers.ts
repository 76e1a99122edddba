import { ParlorError } from '../../../protocol/errors'
import { inSteps, type Request, type Work } from '../../dispatch/handler'
import { anyone } from '../../dispatch/permissions'
import { admission, countUse, postJoined } from '../auth/admission'
import { signIn } from '../auth/devices'
import { checkSecondStep } from '../auth/second-step'
import { requireUser } from '../users/users'
import { beginFlow, checkArrival, endFlow, returnFromProvider, type Arrival } from './flows'
import { admitGuest } from './guests'
import { enrolVisitor, findIdentity, followVisitor, refuseUnmapped } from './identities'
import { identityHandlers } from './identity-handlers'
import { ownerHandlers } from './owner-handlers'
import { readToken } from './tokens'
import type { Visitor } from './visitor'
import type { Way } from './ways'

/** In a write of its own: someone who is then refused has still lost their roles. */
async function screen({ services }: Request<unknown>, way: Way, visitor: Visitor): Promise<void> {
  const traits = await services.store.write((unit) =>
    followVisitor({ ...unit, services }, way, visitor),
  )
  refuseUnmapped(way, traits)
}

async function enrolByProvider(
  work: Work,
  { caller, params }: Request<{ invite?: string }>,
  { way, visitor }: Arrival,
): Promise<string> {
  if (way.new_accounts === 'nobody') {
    throw new ParlorError(
      'token_denied',
      `No account here is linked to that ${way.name} account. Sign in another way, and link it in your settings.`,
    )
  }
  if (way.new_accounts === 'invited') {
    await countUse(work.db, await admission(work, params.invite, ['member']))
  }
  await work.services.allowances.spend('registrations_per_hour', caller.address)
  const userId = await enrolVisitor(work, way, visitor)
  await postJoined(work, userId)
  return userId
}

export const waysInHandlers = [
  ...identityHandlers,
  ...ownerHandlers,

  // In steps, since a socket's later requests must wait until it is signed in.
  inSteps('auth.guest', anyone, (request) =>
    request.services.store.write(async (unit) =>
      signIn(unit, request, await admitGuest({ ...request, ...unit })),
    ),
  ),

  inSteps('auth.token', anyone, async (request) => {
    const { params, services } = request
    const { way, visitor } = await readToken(request, params.token)
    await screen(request, way, visitor)
    return services.store.write(async (unit) => {
      const work = { ...unit, services }
      const known = await findIdentity(unit.db, way, visitor)
      const userId = known?.user_id ?? (await enrolVisitor(work, way, visitor))
      await checkSecondStep(work, userId, params.code)
      const user = await requireUser(unit.db, userId)
      // Some issuers show their link to nobody, so following it again is the only way to confirm.
      return signIn(unit, request, user, known !== undefined && !user.password_hash)
    })
  }),

  inSteps('oidc.start', anyone, (request) => beginFlow(request, 'sign_in', null)),

  inSteps('oidc.return', anyone, ({ params, services }) =>
    returnFromProvider(services, params.query),
  ),

  inSteps('oidc.finish', anyone, async (request) => {
    const { params, services } = request
    const arrival = await checkArrival(request, null)
    const { flow, way, visitor } = arrival
    await screen(request, way, visitor)
    return services.store.write(async (unit) => {
      const work = { ...unit, services }
      await endFlow(unit, flow)
      const known = await findIdentity(unit.db, way, visitor)
      const userId = known?.user_id ?? (await enrolByProvider(work, request, arrival))
      await checkSecondStep(work, userId, params.code)
      return signIn(unit, request, await requireUser(unit.db, userId))
    })
  }),
]
