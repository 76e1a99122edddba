import { z } from 'zod'
import { empty, id } from '../protocol/fields'
import type { Reply } from '../protocol/contract'
import type { Greeting } from '../protocol/server'
import { account, text } from './bridge-fields'

/* The bridge's part for getting into a server. */

/** A server that was reached, and at which nobody has signed in yet. There is one at a time. */
export interface Doorway {
  address: string
  server: Greeting
  ticket:
    | { kind: 'none' }
    | ({ kind: 'invite' } & Reply<'invite.check'>)
    | { kind: 'dead_invite'; message: string }
    | { kind: 'reset' }
    | { kind: 'token' }
  /**
   * The account that this app already has there. If `signed_in`, there is nothing left to do but
   * open it (or follow a reset link). If `certificate_changed`, signing in trusts the new one.
   */
  known: {
    account_id: string
    username: string
    signed_in: boolean
    certificate_changed: boolean
    guest?: boolean
    passwordless?: boolean
  } | null
}

export type JoinStep =
  { step: 'done'; account_id: string } | { step: 'verify'; email: string; expires_at: number }

/** For an account with two-step sign-in, after a try without it failed with `totp_required`. */
const code = text.optional()

export const joinCommands = {
  /** Contacts the server in a pasted link or address. */
  'join.open': z.object({ link: text }),
  /** Contacts the server of a signed-out account. */
  'join.reopen': account,
  /** Contacts the hosted server: with its owner invite if it has no owner, else with a reset code
   * if `reset_owner`, else to sign in. */
  'join.hosted': z.object({ reset_owner: z.boolean() }),
  /** `server_name` names the server, when the ticket is its owner invite. */
  'join.register': z.object({
    username: text,
    email: text,
    password: text,
    server_name: text.optional(),
  }),
  'join.verify': z.object({ code: text }),
  'join.resend': empty,
  'join.login': z.object({ login: text, password: text, code }),
  /** As a guest, or as one of the audience if the ticket is for that. */
  'join.guest': z.object({ name: text.optional() }),
  'join.token': z.object({ code }),
  /** Gives the provider's page, for a browser to open. `join.return` takes the code that it ends on. */
  'join.provider': z.object({ way_id: id, in_browser: z.boolean() }),
  'join.return': z.object({ return_code: text, code }),
  'join.forgot': z.object({ login: text }),
  'join.reset_by_mail': z.object({ login: text, code: text, password: text, second_code: code }),
  'join.reset_by_link': z.object({ password: text }),
  'join.close': empty,
}

export interface JoinResults {
  'join.open': Doorway
  'join.reopen': Doorway
  'join.hosted': Doorway
  'join.register': JoinStep
  'join.verify': JoinStep
  'join.resend': JoinStep
  'join.login': JoinStep
  'join.guest': JoinStep
  'join.token': JoinStep
  'join.provider': string
  'join.return': JoinStep
  'join.reset_by_mail': JoinStep
  'join.reset_by_link': JoinStep
}

export const accountPageMethods = [
  'auth.confirm',
  'auth.resend',
  'device.revoke_others',
  'account.security',
  'account.upgrade',
  'account.verify',
  'account.export',
  'account.export_status',
  'account.delete',
  'member.delete',
  'totp.begin',
  'totp.enable',
  'totp.renew_codes',
  'totp.disable',
  'identity.start',
  'identity.finish',
  'identity.unlink',
  'way_in.list',
  'way_in.save',
  'way_in.delete',
] as const
