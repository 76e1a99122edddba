import { z } from 'zod'
import { application, awaitingCode, secondCode } from './auth'
import { empty, id, mailedCode, password, timestamp } from './fields'
import { file } from './files'
import { method } from './method'
import { ownUser } from './users'
import { outsideToken } from './ways-in'

const security = z.object({
  totp: z.boolean(),
  recovery_codes_left: z.int(),
  /** The outside accounts that lead into this one. `label` is what the outside system calls it. */
  identities: z.array(
    z.object({
      way_id: id,
      kind: z.enum(['token', 'oidc']),
      name: z.string(),
      label: z.string(),
    }),
  ),
})

const exportStatus = z.discriminatedUnion('state', [
  z.object({ state: z.literal('none') }),
  z.object({ state: z.literal('working') }),
  z.object({ state: z.literal('failed'), message: z.string() }),
  z.object({ state: z.literal('ready'), file, created_at: timestamp }),
])

export type Security = z.infer<typeof security>
export type ExportStatus = z.infer<typeof exportStatus>

const recoveryCodes = z.object({ recovery_codes: z.array(z.string()) })
const upgraded = z.object({ status: z.literal('registered'), user: ownUser })
/** With `messages`, all that the account wrote is deleted too. */
const erasure = z.object({ messages: z.boolean().default(false) })

export const accountMethods = {
  /**
   * Lets this device call the methods that destroy something, for `confirm_ms`. Until then they fail
   * with `confirmation_required`. An account without a password gives its issuer's `token`, or uses
   * `identity.start`. A guest gives nothing.
   */
  'auth.confirm': method(
    z.object({ password: password.optional(), token: outsideToken.optional() }),
    empty,
  ),
  /** The caller’s second step and linked outside accounts. */
  'account.security': method(empty, security),

  /**
   * Not for guests. Needs `auth.confirm`. The secret counts only once `totp.enable` has had a code
   * made from it.
   */
  'totp.begin': method(empty, z.object({ secret: z.string(), uri: z.string() })),
  /** Not for guests. */
  'totp.enable': method(z.object({ code: secondCode }), recoveryCodes),
  /** Confirmed, and not for guests. New recovery codes end the old ones. */
  'totp.renew_codes': method(empty, recoveryCodes),
  /** Confirmed, and not for guests. */
  'totp.disable': method(empty, empty),

  /** A guest becomes a member, on the terms of `auth.register`. `account.verify` takes a mailed code. */
  'account.upgrade': method(application, z.discriminatedUnion('status', [upgraded, awaitingCode])),
  /** For a guest. */
  'account.verify': method(z.object({ registration_id: id, code: mailedCode }), upgraded),

  /** Starts to pack the caller's data into an unused file of theirs, in place of any earlier one. */
  'account.export': method(empty, exportStatus),
  /** Once it is `ready`, download its `file`. */
  'account.export_status': method(empty, exportStatus),

  /**
   * Confirmed. The owner gets `conflict`, and must hand the server over first. Fails with
   * `silenced` during a silence, if an outside account is linked.
   */
  'account.delete': method(erasure, empty),
  /**
   * Confirmed. Takes `delete_accounts`, and reaches only people of a lower rank. Others get
   * `user.updated` with `deleted`. A ban holds on for the outside accounts that were linked to
   * it, and can no longer be lifted.
   */
  'member.delete': method(erasure.extend({ user_id: id }), empty),
}
