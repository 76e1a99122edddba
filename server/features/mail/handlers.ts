import { ParlorError } from '../../../protocol/errors'
import { inSteps, reads } from '../../dispatch/handler'
import { findActor } from '../../dispatch/actor'
import { owner } from '../../dispatch/permissions'
import { announceSettings } from '../settings/settings'
import { requireUser } from '../users/users'
import { testLetter } from './letters'
import { checkSecurity, type SmtpAccount } from './smtp'

export const mailHandlers = [
  reads('mail.settings', owner, async ({ db, services: { post } }) => {
    const account = await post.account(db)
    if (!account) return { smtp: null, fixed: false }
    const { host, port, security, username, from } = account
    return { smtp: { host, port, security, username, from }, fixed: post.fixedAccount !== null }
  }),

  inSteps('mail.configure', owner, async ({ params: { smtp }, actor, caller, services }) => {
    const { post, store } = services
    if (post.fixedAccount) {
      throw new ParlorError(
        'conflict',
        'Mail was set when the server was started. Change its options and restart it.',
      )
    }
    let account: SmtpAccount | null = null
    if (smtp) {
      checkSecurity(smtp)
      const stored = await store.read(({ db }) => post.account(db))
      const { email } = await store.read(({ db }) => requireUser(db, actor.id))
      const same = stored?.host === smtp.host && stored.username === smtp.username
      account = { ...smtp, password: smtp.password ?? (same ? stored.password : '') }
      await post.send(account, email || smtp.from, testLetter)
    }
    await store.write(async (unit) => {
      // The device may have been signed out while the mail was on its way.
      await findActor(unit.db, caller.identity)
      await unit.db
        .updateTable('server')
        .set({ smtp: account && JSON.stringify(account) })
        .execute()
      await announceSettings(unit, post)
    })
    return {}
  }),
]
