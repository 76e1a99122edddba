import type { MethodName } from '../../protocol/contract'
import type { Handler } from '../dispatch/handler'
import { passwordHandlers } from './auth/password-handlers'
import { registrationHandlers } from './auth/registration-handlers'
import { signInHandlers } from './auth/sign-in-handlers'
import { callHandlers } from './calls/handlers'
import { channelHandlers } from './channels/handlers'
import { inviteHandlers } from './invites/handlers'
import { mailHandlers } from './mail/handlers'
import { messageHandlers } from './messages/handlers'
import { settingsHandlers } from './settings/handlers'
import { syncHandlers } from './sync/handlers'
import { userHandlers } from './users/handlers'

const declared = [
  ...settingsHandlers,
  ...mailHandlers,
  ...registrationHandlers,
  ...signInHandlers,
  ...passwordHandlers,
  ...inviteHandlers,
  ...userHandlers,
  ...channelHandlers,
  ...messageHandlers,
  ...syncHandlers,
  ...callHandlers,
]

type Unhandled = Exclude<MethodName, (typeof declared)[number]['name']>

/** Does not compile while a method of the contract lacks a handler. */
export const handlers: [Unhandled] extends [never] ? Handler[] : { missing: Unhandled } = declared
