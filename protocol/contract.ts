import type { z } from 'zod'
import { accountMethods } from './account'
import { authEvents, authMethods } from './auth'
import { botEvents, botMethods } from './bots'
import { callEvents, callMethods } from './calls'
import { categoryEvents, categoryMethods } from './categories'
import { channelEvents, channelMethods } from './channels'
import { databaseEvents, databaseMethods } from './databases'
import { directoryMethods } from './directory'
import { epochEvents, epochMethods } from './epochs'
import { fileMethods } from './files'
import { gatewayMethods } from './gateways'
import { groupMethods } from './groups'
import { inviteMethods } from './invites'
import { keyEvents, keyMethods } from './keys'
import { messageEvents, messageMethods } from './messages'
import { moderationMethods } from './moderation'
import { oversightEvents, oversightMethods } from './oversight'
import { parcelMethods } from './parcels'
import { pollEvents, pollMethods } from './polls'
import { questionEvents, questionMethods } from './questions'
import { roleEvents, roleMethods } from './roles'
import { routingEvents, routingMethods } from './routing'
import { searchMethods } from './search'
import { serverEvents, serverMethods } from './server'
import { syncMethods } from './sync'
import { terminalEvents, terminalMethods } from './terminals'
import { threadEvents, threadMethods } from './threads'
import { typingEvents, typingMethods } from './typing'
import { userEvents, userMethods } from './users'
import { voiceEvents, voiceMethods } from './voice'
import { waysInMethods } from './ways-in'

export const methods = {
  ...serverMethods,
  ...authMethods,
  ...inviteMethods,
  ...userMethods,
  ...channelMethods,
  ...messageMethods,
  ...threadMethods,
  ...typingMethods,
  ...searchMethods,
  ...fileMethods,
  ...groupMethods,
  ...pollMethods,
  ...syncMethods,
  ...callMethods,
  ...voiceMethods,
  ...roleMethods,
  ...categoryMethods,
  ...moderationMethods,
  ...oversightMethods,
  ...questionMethods,
  ...accountMethods,
  ...waysInMethods,
  ...directoryMethods,
  ...keyMethods,
  ...epochMethods,
  ...terminalMethods,
  ...databaseMethods,
  ...routingMethods,
  ...botMethods,
  ...gatewayMethods,
  ...parcelMethods,
}

export const events = {
  ...serverEvents,
  ...authEvents,
  ...userEvents,
  ...channelEvents,
  ...messageEvents,
  ...threadEvents,
  ...typingEvents,
  ...pollEvents,
  ...callEvents,
  ...voiceEvents,
  ...roleEvents,
  ...categoryEvents,
  ...oversightEvents,
  ...questionEvents,
  ...keyEvents,
  ...epochEvents,
  ...terminalEvents,
  ...databaseEvents,
  ...routingEvents,
  ...botEvents,
}

export type MethodName = keyof typeof methods
export type EventName = keyof typeof events

/** What a caller writes. */
export type Params<Name extends MethodName> = z.input<(typeof methods)[Name]['params']>
/** What a handler gets: tidied, with defaults filled in. */
export type ParsedParams<Name extends MethodName> = z.output<(typeof methods)[Name]['params']>
export type Reply<Name extends MethodName> = z.output<(typeof methods)[Name]['reply']>

export type EventPayload<Name extends EventName> = z.output<(typeof events)[Name]>
export type ServerEvent = {
  [Name in EventName]: { type: Name; payload: EventPayload<Name> }
}[EventName]

export function isEventName(name: string): name is EventName {
  return Object.hasOwn(events, name)
}
