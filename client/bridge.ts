import { z } from 'zod'
import type { OwnAddress } from '../protocol/addresses'
import type { Params, Reply } from '../protocol/contract'
import type { Failure } from '../protocol/errors'
import { empty, id } from '../protocol/fields'
import type { ArchiveSummary } from '../protocol/hosting'
import type { Greeting } from '../protocol/server'
import type { UpdatesView } from './updates'
import type { ClientUpdate, ClientView, HistoryPage } from './view'

/* The whole contract between the page and whatever runs its clients. */

export const settings = z.object({
  theme: z.enum(['system', 'light', 'dark']),
  notifications: z.enum(['all', 'direct', 'none']),
  notification_text: z.boolean(),
  close_to_tray: z.boolean(),
  start_at_login: z.boolean(),
  automatic_updates: z.boolean(),
})

export const hostingOptions = z.object({
  reach: z.enum(['network', 'computer']),
  port: z.int().min(1).max(65535),
  /** The host name or address that invites carry; null picks the first of `addresses`. */
  link_host: z.string().max(300).nullable(),
})

export type Settings = z.infer<typeof settings>
export type HostingOptions = z.infer<typeof hostingOptions>

export interface HostingView extends HostingOptions {
  status:
    | { state: 'off' }
    | { state: 'starting' }
    | { state: 'running'; fingerprint: string }
    /** The server stopped by itself, or could not start. It is tried again at `retry_at`. */
    | { state: 'failed'; message: string; retry_at: number }
  /** Whether this computer holds a server's data, running or not. */
  exists: boolean
  data_folder: string
  addresses: OwnAddress[]
}

export interface SystemView {
  version: string
  /** A package that is for trying and testing, and cannot be released. */
  test_build: boolean
  platform: 'linux' | 'darwin' | 'win32'
  /** `file` when there is no keyring: tokens are then in a file that only the user can read. */
  token_storage: 'keyring' | 'file'
  /** Whether a person could be looking: the window is shown and focused, the screen unlocked. */
  attended: boolean
}

export interface AccountView extends ClientView {
  id: string
  /** `host:port`, for display. */
  address: string
  /** Whether this app runs the server. */
  hosted: boolean
}

export interface AppView {
  accounts: AccountView[]
  hosting: HostingView
  settings: Settings
  system: SystemView
  updates: UpdatesView
}

/** A server that was reached, and at which nobody has signed in yet. There is one at a time. */
export interface Doorway {
  address: string
  server: Greeting
  ticket:
    | { kind: 'none' }
    | { kind: 'invite'; role: 'owner' | 'member'; invited_by: string | null }
    | { kind: 'dead_invite'; message: string }
    | { kind: 'reset' }
  /**
   * The account that this app already has there. If `signed_in`, there is nothing left to do but
   * open it (or follow a reset link). If `certificate_changed`, signing in trusts the new one.
   */
  known: {
    account_id: string
    username: string
    signed_in: boolean
    certificate_changed: boolean
  } | null
}

export type JoinStep =
  { step: 'done'; account_id: string } | { step: 'verify'; email: string; expires_at: number }

/** The server's methods that the page may call itself. None of them yields or takes a token. */
export const pageMethods = [
  'server.update',
  'mail.settings',
  'mail.configure',
  'auth.reset_link',
  'auth.change_password',
  'device.list',
  'device.revoke',
  'invite.create',
  'invite.list',
  'invite.revoke',
  'contact.list',
  'channel.create',
  'channel.update',
  'channel.delete',
  'channel.join',
  'channel.invite',
  'channel.leave',
  'dm.open',
] as const

export type PageMethod = (typeof pageMethods)[number]

// Typed text is only bounded here. The protocol's schemas judge it, and their errors name the field.
const text = z.string().max(1_000_000)
const account = z.object({ account_id: id })
const conversation = account.extend({ channel_id: id })
const outboxEntry = account.extend({ client_id: id })

export const commands = {
  'app.load': empty,
  /** The conversation on screen, which needs no notification while the window is attended. */
  'app.viewing': z.object({ conversation: conversation.nullable() }),
  'app.copy': z.object({ text }),
  'app.quit': empty,
  'settings.update': settings.partial(),
  /** These two report through `updates`. The second restarts the app, but never during a call. */
  'updates.check': empty,
  'updates.install': empty,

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
  'join.login': z.object({ login: text, password: text }),
  'join.forgot': z.object({ login: text }),
  'join.reset_by_mail': z.object({ login: text, code: text, password: text }),
  'join.reset_by_link': z.object({ password: text }),
  'join.close': empty,

  /** Resolves once the server listens. It then starts with the app, until `hosting.stop`. */
  'hosting.start': empty,
  'hosting.stop': empty,
  /** A new reach or port restarts the server. If that fails, the old options are restored. */
  'hosting.configure': hostingOptions.partial(),
  'hosting.show_folder': empty,
  /** These two ask for a file, and give null if the person cancels. */
  'hosting.back_up': empty,
  'hosting.choose_backup': empty,
  /** Replaces the server's data with the chosen backup, and starts it. */
  'hosting.restore': empty,

  'account.request': account.extend({ method: z.enum(pageMethods), params: z.unknown() }),
  'account.reconnect': account,
  'account.sign_out': account,
  /** Signs out, and deletes this computer's cache and outbox. The server keeps the account. */
  'account.remove': account,

  /** The latest `limit` messages before `before_seq`, or the very latest. Works offline. */
  'history.page': conversation.extend({
    before_seq: z.int().min(1).optional(),
    limit: z.int().min(1).max(200),
  }),
  /** Works offline. */
  'history.mark_read': conversation.extend({ seq: z.int().min(0) }),
  /** Resolves once the message is safely in the outbox. Works offline. */
  'outbox.send': conversation.extend({ text }),
  'outbox.retry': outboxEntry,
  /** For an entry that has failed. */
  'outbox.discard': outboxEntry,

  /** The app is in at most one call, over all its accounts. Further callers are told `busy`. */
  'call.start': account.extend({ user_id: id }),
  'call.accept': account,
  /** Cancels, declines or hangs up, whichever fits. `failed`: no microphone, or no connection. */
  'call.end': account.extend({ failed: z.boolean() }),
  'call.signal': account.extend({ data: text }),
}

export type CommandName = keyof typeof commands
export type CommandParams<Name extends CommandName> = z.infer<(typeof commands)[Name]>

interface CommandResults {
  'app.load': AppView
  'join.open': Doorway
  'join.reopen': Doorway
  'join.hosted': Doorway
  'join.register': JoinStep
  'join.verify': JoinStep
  'join.resend': JoinStep
  'join.login': JoinStep
  'join.reset_by_mail': JoinStep
  'join.reset_by_link': JoinStep
  'hosting.back_up': ArchiveSummary | null
  'hosting.choose_backup': ArchiveSummary | null
  'account.request': unknown
  'history.page': HistoryPage
}

export type CommandResult<Name extends CommandName> = Name extends keyof CommandResults
  ? CommandResults[Name]
  : void

/** Types `account.request` by its method. */
export type PageRequest = <Name extends PageMethod>(
  method: Name,
  params: Params<Name>,
) => Promise<Reply<Name>>

/** What a menu, a shortcut, the tray, a notification or the system asks the page to do. */
export type Intent =
  | { name: 'open_conversation'; account_id: string; channel_id: string }
  /** Shows the link, and contacts nobody until the person agrees. */
  | { name: 'open_link'; link: string }
  | { name: 'open_server'; index: number }
  | { name: 'step_conversation'; by: 1 | -1 }
  | {
      name:
        | 'add_server'
        | 'new_channel'
        | 'new_direct_message'
        | 'invite'
        | 'settings'
        | 'hosting'
        | 'check_for_updates'
        | 'mark_all_read'
        | 'answer_call'
        | 'toggle_mute'
    }

/** Whatever a command changed is pushed before that command resolves. */
export type Push =
  | { type: 'app'; patch: Partial<Omit<AppView, 'accounts'>> }
  /** Adds an account, or replaces it after a new sign-in. */
  | { type: 'account'; account: AccountView }
  | { type: 'account_removed'; account_id: string }
  | ({ type: 'account_update'; account_id: string } & ClientUpdate)
  /** From the other side of the connected call. */
  | { type: 'call_signal'; account_id: string; call_id: string; data: string }
  | { type: 'intent'; intent: Intent }

/** Errors lose their fields between Electron's worlds, so they travel as values. */
export type Outcome<Value> = { ok: true; value: Value } | { ok: false; failure: Failure }

/**
 * `window.parlor`. Listen, then send `app.load`. Pushes that overtake its result are newer than
 * it: hold them, and apply them afterwards.
 */
export interface Bridge {
  send<Name extends CommandName>(
    name: Name,
    params: CommandParams<Name>,
  ): Promise<Outcome<CommandResult<Name>>>
  listen(listener: (push: Push) => void): () => void
}
