import type { SearchContext } from './search-query'

/** Every name in these two comes after `foldLoosely`. */
export interface NamedPerson {
  id: string
  username: string
  displayName?: string
}

export interface NamedPlace {
  id: string
  name: string
  /** Of a direct conversation. In one with oneself, it is the user. */
  partnerId?: string
}

function byName<Named extends { id: string }>(
  all: Named[],
  nameOf: (one: Named) => string | undefined,
): Map<string, string[]> {
  const ids = new Map<string, string[]>()
  for (const one of all) {
    const name = nameOf(one)
    if (name) ids.set(name, [...(ids.get(name) ?? []), one.id])
  }
  return ids
}

/** What the names in a query can stand for. `places` are those that the user can read. */
export function namesAmong(
  users: NamedPerson[],
  places: NamedPlace[],
): Pick<SearchContext, 'people' | 'channels' | 'chatsWith'> {
  const usernames = byName(users, ({ username }) => username)
  const displayNames = byName(users, ({ displayName }) => displayName)
  const channels = byName(places, ({ name }) => name)
  const people = (name: string): string[] | undefined =>
    usernames.get(name) ?? displayNames.get(name)
  return {
    people,
    channels: (name) => channels.get(name),
    chatsWith(name) {
      const ids = people(name)
      return (
        ids && places.filter(({ partnerId = '' }) => ids.includes(partnerId)).map(({ id }) => id)
      )
    },
  }
}
