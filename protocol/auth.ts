import { z } from 'zod'
import { failure } from './errors'
import {
  email,
  empty,
  id,
  label,
  login,
  mailedCode,
  newPassword,
  password,
  secret,
  timestamp,
  username,
} from './fields'
import { method } from './method'
import { ownUser } from './users'

export const device_name = label('A device name').optional()

/** Six digits from an authenticator, or a recovery code. */
export const secondCode = mailedCode

export const application = z.object({
  username,
  email,
  password: newPassword,
  invite: secret.optional(),
})

export const signedIn = z.object({ token: z.string(), user: ownUser })

export const awaitingCode = z.object({
  status: z.literal('verify'),
  registration_id: id,
  email: z.string(),
  expires_at: timestamp,
})

const device = z.object({
  id,
  name: z.string(),
  created_at: timestamp,
  last_seen_at: timestamp,
  current: z.boolean(),
})

export type SignedIn = z.infer<typeof signedIn>
export type Device = z.infer<typeof device>

export const authMethods = {
  /**
   * For anyone. Signs in at once, unless the server has mail: then `auth.verify` finishes the job.
   */
  'auth.register': method(
    application.extend({ device_name }),
    z.discriminatedUnion('status', [
      signedIn.extend({ status: z.literal('registered') }),
      awaitingCode,
    ]),
  ),
  /** For anyone. Only now are the name and the invite taken. */
  'auth.verify': method(z.object({ registration_id: id, code: mailedCode, device_name }), signedIn),
  /** For anyone. Mails a registration’s code again. */
  'auth.resend': method(z.object({ registration_id: id }), awaitingCode),

  /**
   * For anyone. Fails with `totp_required` if the password is right and the account needs `code`
   * too.
   */
  'auth.login': method(
    z.object({ login, password, code: secondCode.optional(), device_name }),
    signedIn,
  ),
  /** For anyone. Takes a device's token or an API token. */
  'auth.resume': method(z.object({ token: secret }), z.object({ user: ownUser })),
  /** Revokes this device's token. The socket stays open, and may sign in again. */
  'auth.logout': method(empty, empty),

  /** For anyone. Mails a code. The reply is the same whether or not the account exists. */
  'auth.forgot': method(z.object({ login }), empty),
  /** For anyone. Signs every other device out. */
  'auth.reset_by_mail': method(
    z.object({
      login,
      code: mailedCode,
      password: newPassword,
      second_code: secondCode.optional(),
      device_name,
    }),
    signedIn,
  ),
  /**
   * For anyone. Signs every other device out. Also turns two-step sign-in off: it is the way back
   * for someone who has lost their codes.
   */
  'auth.reset_by_link': method(
    z.object({ code: secret, password: newPassword, device_name }),
    signedIn,
  ),
  /**
   * The owner makes a one-time link with which a member chooses a new password. For someone with
   * two-step sign-in it needs `auth.confirm`.
   */
  'auth.reset_link': method(
    z.object({ user_id: id }),
    z.object({ link: z.string(), expires_at: timestamp }),
  ),
  /** Signs every other device out. */
  'auth.change_password': method(
    z.object({ current_password: password, password: newPassword }),
    empty,
  ),

  /** Where the caller is signed in. */
  'device.list': method(empty, z.object({ devices: z.array(device) })),
  /** Signs one of the caller’s devices out. */
  'device.revoke': method(z.object({ device_id: id }), empty),
  /** Signs all of the caller’s other devices out. */
  'device.revoke_others': method(empty, empty),
}

export const authEvents = {
  /** This socket's token was revoked from elsewhere. The socket stays open, signed out. */
  'auth.revoked': z.object({
    message: z.string(),
    /** A ban, which leaves the token in place for when it ends. */
    sanction: failure.shape.sanction,
  }),
}
