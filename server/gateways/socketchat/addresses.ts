import { ParlorError } from '../../../protocol/errors'
import type { User } from '../../../protocol/users'
import type { Mirror } from '../mirror'

// The protocol knows people by email address, and Parlor tells an address to its holder alone. A name
// at a domain that cannot exist stands in for it.
const DOMAIN = '@parlor.invalid'

export function standIn(username: string): string {
  return encodeURIComponent(username) + DOMAIN
}

/** Null for any other address. */
export function nameIn(address: string): string | null {
  if (!address.toLowerCase().endsWith(DOMAIN)) return null
  try {
    return decodeURIComponent(address.slice(0, -DOMAIN.length))
  } catch {
    return null
  }
}

export function addressOf({ me, users }: Mirror, userId: string): string {
  if (userId === me.id) return me.email || standIn(me.username)
  return standIn(users.get(userId)?.username ?? 'Unknown')
}

export function describe(mirror: Mirror, user: User): { username: string; email: string } {
  const own = user.id === mirror.me.id
  return {
    username: user.username,
    email: own ? addressOf(mirror, user.id) : standIn(user.username),
  }
}

export function userAt(mirror: Mirror, address: string): User {
  if (address && address.toLowerCase() === mirror.me.email.toLowerCase()) return mirror.me
  const user = mirror.userNamed(nameIn(address) ?? address)
  if (user) return user
  throw new ParlorError(
    'not_found',
    `Nobody goes by that address here. Use one from the list of users, such as name${DOMAIN}.`,
  )
}
