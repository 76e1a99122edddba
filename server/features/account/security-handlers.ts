import { ParlorError } from '../../../protocol/errors'
import { findActor, requireConfirmed } from '../../dispatch/actor'
import { inSteps, reads, writes } from '../../dispatch/handler'
import { signedIn } from '../../dispatch/permissions'
import { markConfirmed } from '../auth/devices'
import { asGuess } from '../auth/guessing'
import { passwordMatches } from '../auth/passwords'
import {
  beginSecondStep,
  findAuthenticator,
  issueRecoveryCodes,
  recoveryHashes,
  removeSecondStep,
  useCode,
} from '../auth/second-step'
import { readSettings } from '../settings/settings'
import { requireUser } from '../users/users'
import { describeIdentities, requireOwnIdentity } from '../ways-in/identities'
import { readToken } from '../ways-in/tokens'
import { fullAccounts } from './rules'

function alreadyOn(): ParlorError {
  return new ParlorError('conflict', 'Two-step sign-in is already on.')
}

export const securityHandlers = [
  inSteps('auth.confirm', signedIn, async (request) => {
    const { actor, caller, params, services } = request
    const { store } = services
    const user = await store.read(({ db }) => requireUser(db, actor.id))
    if (user.password_hash) {
      await asGuess(request, `password ${user.id}`, async () => {
        if (await passwordMatches(user.password_hash, params.password ?? '')) return
        throw new ParlorError('bad_credentials', 'That is not your password.', {
          field: 'password',
        })
      })
    } else if (user.role !== 'guest') {
      const { way, visitor } = await readToken(request, params.token)
      await store.read(({ db }) => requireOwnIdentity(db, way, visitor, user.id))
    }
    await store.write(async (unit) => {
      await markConfirmed(unit, (await findActor(unit.db, caller.identity)).deviceId)
    })
    return {}
  }),

  reads('account.security', signedIn, async ({ db, actor }) => {
    const authenticator = await findAuthenticator(db, actor.id)
    return {
      totp: authenticator?.enabled === 1,
      recovery_codes_left: authenticator ? recoveryHashes(authenticator).length : 0,
      identities: await describeIdentities(db, actor.id),
    }
  }),

  writes(
    'totp.begin',
    fullAccounts,
    async (request) => {
      const { db, actor, services } = request
      if ((await findAuthenticator(db, actor.id))?.enabled) throw alreadyOn()
      requireConfirmed(actor, services.limits)
      return beginSecondStep(request, actor, (await readSettings(db)).name)
    },
    'changes_per_second',
  ),

  writes('totp.enable', fullAccounts, async (request) => {
    const { db, actor, params } = request
    const authenticator = await findAuthenticator(db, actor.id)
    if (!authenticator)
      throw new ParlorError('conflict', 'Start setting up two-step sign-in first.')
    if (authenticator.enabled) throw alreadyOn()
    await useCode(request, authenticator, params.code, 'code')
    return { recovery_codes: await issueRecoveryCodes(request, actor.id) }
  }),

  writes('totp.renew_codes', fullAccounts, async (request) => {
    const { db, actor, services } = request
    if (!(await findAuthenticator(db, actor.id))?.enabled) {
      throw new ParlorError('conflict', 'Two-step sign-in is off.')
    }
    requireConfirmed(actor, services.limits)
    return { recovery_codes: await issueRecoveryCodes(request, actor.id) }
  }),

  writes('totp.disable', fullAccounts, async (request) => {
    requireConfirmed(request.actor, request.services.limits)
    await removeSecondStep(request, request.actor.id)
    return {}
  }),
]
