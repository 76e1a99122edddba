import { randomInt } from 'node:crypto'
import { setTimeout as delay } from 'node:timers/promises'
import { hasCode, ParlorError } from '../../../protocol/errors'
import { fold } from '../../../protocol/text/fold'
import type { Caller } from '../../dispatch/caller'
import { inSteps, writes } from '../../dispatch/handler'
import { findActor, requireConfirmed } from '../../dispatch/actor'
import { anyone, owner, signedIn } from '../../dispatch/permissions'
import type { Services } from '../../services'
import type { Unit } from '../../store/store'
import type { UserRow } from '../../store/tables'
import { tokensOf } from '../bots/tokens'
import { resetLetter } from '../mail/letters'
import type { SmtpAccount } from '../mail/smtp'
import { audit } from '../oversight/audit'
import { readSettings } from '../settings/settings'
import { changeUser, findByLogin, requireUser } from '../users/users'
import { devicesOf, revokeDevices, signIn } from './devices'
import { asGuess } from './guessing'
import { checkAlive, codeMatches, issueCode, wrongCode } from './mailed-codes'
import { hashPassword, passwordMatches } from './passwords'
import { findMailedReset, issueResetTicket, requireResetTicket, saveReset } from './resets'
import { checkSecondStep, findAuthenticator, removeSecondStep } from './second-step'

/** Also ends every other way into the account that was opened before. */
async function setPassword(
  unit: Unit,
  caller: Caller,
  userId: string,
  password_hash: string,
  keptDevice?: string,
): Promise<UserRow> {
  const { db } = unit
  await db.deleteFrom('resets').where('user_id', '=', userId).execute()
  const others = (await devicesOf(db, userId)).filter(({ id }) => id !== keptDevice)
  const message = 'Your password was changed. Sign in with the new one.'
  await revokeDevices(
    unit,
    [...others, ...(await tokensOf(db, userId))],
    message,
    caller.socket?.id,
  )
  return changeUser(unit, await requireUser(db, userId), { password_hash })
}

async function mailReset(services: Services, account: SmtpAccount, login: string): Promise<void> {
  const { store, post, limits } = services
  // Syncing to disk stalls the server, which must not show in the time that the reply takes.
  await delay(randomInt(10, 100))
  const mail = await store.write(async ({ db, now }) => {
    const user = await findByLogin(db, login)
    if (!user?.email) return null
    const earlier = await findMailedReset(db, user.id)
    if (earlier && now < earlier.sent_at + limits.code_resend_ms) return null
    await post.reserve(user.email)
    const { code, columns } = issueCode(user.id, now, limits)
    await saveReset(db, { user_id: user.id, kind: 'mail', ...columns })
    const { name } = await readSettings(db)
    return { to: user.email, letter: resetLetter(name, code, limits.code_lifetime_ms) }
  })
  if (mail) await post.sendReserved(account, mail.to, mail.letter)
}

export const passwordHandlers = [
  inSteps('auth.forgot', anyone, async ({ params, services }) => {
    const account = await services.store.read(({ db }) =>
      services.post.requireAccount(db, 'Ask its owner for a reset link.'),
    )
    // Not awaited: the time that it takes, and any failure, would show that the account exists.
    mailReset(services, account, params.login).catch((error: unknown) => {
      if (hasCode(error, 'rate_limited', 'mail_failed')) return
      services.log.warn({ err: error }, 'Could not mail a reset code')
    })
    return {}
  }),

  inSteps('auth.reset_by_mail', anyone, (request) => {
    const { login, code, password, second_code } = request.params
    const { services } = request
    const { store, limits } = services
    return asGuess(request, `reset ${fold(login)}`, async () => {
      const hash = await hashPassword(password)
      const result = await store.write(async (unit) => {
        const user = await findByLogin(unit.db, login)
        const reset = user && (await findMailedReset(unit.db, user.id))
        if (!user || !reset) return null
        if (!codeMatches(reset, user.id, code)) {
          await saveReset(unit.db, { ...reset, tries: reset.tries + 1 })
          return null
        }
        // Only someone who has the code is told that it is dead, as that reveals the account.
        checkAlive(reset, unit.now, limits)
        await checkSecondStep({ ...unit, services }, user.id, second_code, 'second_code')
        return signIn(unit, request, await setPassword(unit, request.caller, user.id, hash))
      })
      if (!result) throw wrongCode()
      return result
    })
  }),

  inSteps('auth.reset_by_link', anyone, async (request) => {
    const { code, password } = request.params
    const { store } = request.services
    await store.read((unit) => requireResetTicket(unit, code))
    const hash = await hashPassword(password)
    return store.write(async (unit) => {
      const userId = await requireResetTicket(unit, code)
      await removeSecondStep(unit, userId)
      return signIn(unit, request, await setPassword(unit, request.caller, userId, hash))
    })
  }),

  writes('auth.reset_link', owner, async (request) => {
    const { limits, links } = request.services
    const user = await requireUser(request.db, request.params.user_id)
    // The link turns the second step off. Otherwise it asks nothing, as older apps expect.
    if ((await findAuthenticator(request.db, user.id))?.enabled)
      requireConfirmed(request.actor, limits)
    const { code, expires_at } = await issueResetTicket(request, user, limits)
    await audit(request, request.actor.id, { action: 'auth.reset_link', user_id: user.id })
    return { link: links.to('reset', code), expires_at }
  }),

  inSteps('auth.change_password', signedIn, async (request) => {
    const { actor, caller, params, services } = request
    const user = await services.store.read(({ db }) => requireUser(db, actor.id))
    await asGuess(request, `password ${user.id}`, async () => {
      if (await passwordMatches(user.password_hash, params.current_password)) return
      throw new ParlorError('bad_credentials', 'That is not your current password.', {
        field: 'current_password',
      })
    })
    const hash = await hashPassword(params.password)
    await services.store.write(async (unit) => {
      // A reset in the meantime has signed this device out, and must not be undone.
      await findActor(unit.db, caller.identity)
      await setPassword(unit, caller, user.id, hash, actor.deviceId)
    })
    return {}
  }),
]
