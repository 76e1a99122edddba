import type { Request } from '../client/connection'
import type { AccountState } from '../client/state'
import type { Channel } from '../protocol/channels'
import { ParlorError } from '../protocol/errors'
import { fold } from '../protocol/text/fold'
import type { Where } from './face'

async function directWith(name: string, state: AccountState, request: Request): Promise<Channel> {
  const user = Object.values(state.users).find(({ username }) => fold(username) === fold(name))
  if (!user) throw new ParlorError('not_found', `Nobody here is called “${name}”.`)
  const pair = [...new Set([user.id, state.me.id])].sort().join()
  const known = Object.values(state.channels).find(
    ({ kind, member_ids }) => kind === 'dm' && member_ids.join() === pair,
  )
  return known ?? (await request('dm.open', { user_id: user.id })).channel
}

/**
 * Anyone can put a bot into a group of any name. So the open channel wins, and otherwise a name
 * must be the only one of its kind.
 */
function named(text: string, state: AccountState): Channel {
  const name = fold(text.replace(/^#/, ''))
  const alike = Object.values(state.channels).filter(
    (channel) => channel.kind !== 'dm' && fold(channel.name) === name,
  )
  const [first, second] = alike
  if (!first) throw new ParlorError('not_found', `This account sees no channel “${text}”.`)
  const found = second ? alike.find(({ kind }) => kind === 'public') : first
  if (found) return found
  const ids = alike.map(({ id }) => id).join(', ')
  throw new ParlorError('conflict', `Several channels are called “${text}”. Use an id: ${ids}.`)
}

/** Asks the server only to join a channel or to open a conversation, so known ones work offline. */
export async function enter(where: Where, state: AccountState, request: Request): Promise<Channel> {
  const text = typeof where === 'string' ? where.trim() : where.id
  if (text.startsWith('@')) return directWith(text.slice(1), state, request)
  const channel = Object.hasOwn(state.channels, text) ? state.channels[text]! : named(text, state)
  // A token that may not read is shown only channels that it is in, and no memberships.
  const blind = state.me.scope?.permissions.includes('view') === false
  if (blind || state.memberships[channel.id]) return channel
  return (await request('channel.join', { channel_id: channel.id })).channel
}
