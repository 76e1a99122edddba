import type { MethodName } from '../../protocol/contract'
import type { Handler } from '../dispatch/handler'
import { accountHandlers } from './account/handlers'
import { passwordHandlers } from './auth/password-handlers'
import { registrationHandlers } from './auth/registration-handlers'
import { signInHandlers } from './auth/sign-in-handlers'
import { botHandlers } from './bots/handlers'
import { callHandlers } from './calls/handlers'
import { categoryHandlers } from './categories/handlers'
import { channelHandlers } from './channels/handlers'
import { databaseHandlers } from './databases/handlers'
import { directoryHandlers } from './directory/handlers'
import { epochHandlers } from './epochs/handlers'
import { fileHandlers } from './files/handlers'
import { gatewayHandlers } from './gateways/handlers'
import { groupHandlers } from './groups/handlers'
import { inviteHandlers } from './invites/handlers'
import { keyHandlers } from './keys/handlers'
import { mailHandlers } from './mail/handlers'
import { messageHandlers } from './messages/handlers'
import { moderationHandlers } from './moderation/handlers'
import { oversightHandlers } from './oversight/handlers'
import { parcelHandlers } from './parcels/handlers'
import { pollHandlers } from './polls/handlers'
import { questionHandlers } from './questions/handlers'
import { roleHandlers } from './roles/handlers'
import { routingHandlers } from './routing/handlers'
import { searchHandlers } from './search/handlers'
import { settingsHandlers } from './settings/handlers'
import { syncHandlers } from './sync/handlers'
import { terminalHandlers } from './terminals/handlers'
import { threadHandlers } from './threads/handlers'
import { typingHandlers } from './typing/handlers'
import { userHandlers } from './users/handlers'
import { profileHandlers } from './users/profile-handlers'
import { voiceHandlers } from './voice/handlers'
import { waysInHandlers } from './ways-in/handlers'

const declared = [
  ...settingsHandlers,
  ...mailHandlers,
  ...registrationHandlers,
  ...signInHandlers,
  ...passwordHandlers,
  ...inviteHandlers,
  ...userHandlers,
  ...profileHandlers,
  ...channelHandlers,
  ...groupHandlers,
  ...messageHandlers,
  ...threadHandlers,
  ...typingHandlers,
  ...searchHandlers,
  ...fileHandlers,
  ...pollHandlers,
  ...syncHandlers,
  ...callHandlers,
  ...voiceHandlers,
  ...roleHandlers,
  ...categoryHandlers,
  ...moderationHandlers,
  ...oversightHandlers,
  ...questionHandlers,
  ...accountHandlers,
  ...waysInHandlers,
  ...directoryHandlers,
  ...keyHandlers,
  ...epochHandlers,
  ...terminalHandlers,
  ...databaseHandlers,
  ...routingHandlers,
  ...botHandlers,
  ...gatewayHandlers,
  ...parcelHandlers,
]

type Unhandled = Exclude<MethodName, (typeof declared)[number]['name']>

/** Does not compile while a method of the contract lacks a handler. */
export const handlers: [Unhandled] extends [never] ? Handler[] : { missing: Unhandled } = declared
