import type { ClientView } from '../../client/view'
import type { Channel } from '../../protocol/channels'
import { reachOf, type Reach } from '../../protocol/text/search-reach'
import { partnerOf } from '../channels/conversations'

export function timeZone(): string {
  return Intl.DateTimeFormat().resolvedOptions().timeZone
}

export function reachIn(account: ClientView, query: string): Reach {
  return reachOf(query, account, Object.keys(account.encryption.conversations), timeZone())
}

/**
 * The start of a query that covers this encrypted conversation alone. The quotes keep the words
 * that follow from becoming part of another name, and the id serves where a name is shared.
 */
export function limitTo(account: ClientView, channel: Channel): string {
  const name = channel.name || `@${account.users[partnerOf(account, channel)]?.username ?? ''}`
  const byName = `in:"${name}" `
  const { channelIds, terms } = reachIn(account, byName).query
  const exact = channelIds?.length === 1 && channelIds[0] === channel.id && terms.length === 0
  return exact ? byName : `in:"${channel.id}" `
}
