import type { AccountState } from '../../client/state'
import type { Channel } from '../../protocol/channels'
import { fold } from '../../protocol/text/fold'

type Ids = ReadonlyMap<string, string>

/** The records keep their identity until they change, so all messages share one index of each. */
const indexes = new WeakMap<object, Ids>()

function indexOf(record: object, entries: () => [string, string][]): Ids {
  const index = indexes.get(record) ?? new Map(entries())
  indexes.set(record, index)
  return index
}

export function isLinkable({ kind }: Channel): boolean {
  return kind === 'public' || kind === 'private'
}

/** By folded username. */
export function userIds({ users }: AccountState): Ids {
  return indexOf(users, () => Object.values(users).map(({ id, username }) => [fold(username), id]))
}

/** By folded name. */
export function channelIds({ channels }: AccountState): Ids {
  return indexOf(channels, () =>
    Object.values(channels)
      .filter(isLinkable)
      .map(({ id, name }) => [fold(name), id]),
  )
}
