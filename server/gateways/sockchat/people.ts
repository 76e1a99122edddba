import { countCharacters, fold } from '../../../protocol/text/fold'
import type { User } from '../../../protocol/users'
import { numberOf } from '../ids'
import type { Mirror } from '../mirror'
import { escapeName } from './wire'

export const TAG_CHARACTERS = 5

/** Id, name, colour and permissions, as every packet about a user has them. */
export type Card = [id: number, name: string, colour: string, permissions: string]

function joined(name: string): string {
  return name.replaceAll(' ', '_')
}

/** One word, for commands. A space that does not break keeps "a b" apart from a real "a_b". */
export function handleOf(mirror: Mirror, { id }: User): string {
  const name = mirror.nameOf(id)
  return mirror.userNamed(joined(name)) ? name.replaceAll(' ', '\u00A0') : joined(name)
}

/** As HTML, without the away tag. */
export function nameOf(mirror: Mirror, user: User): string {
  const { display_name, username } = user
  const nick = display_name !== null && display_name !== username
  return escapeName(nick ? `~${joined(display_name)}` : handleOf(mirror, user))
}

function awayTag(mirror: Mirror, { id, status_text }: User): string {
  if (mirror.statusOf(id) !== 'away') return ''
  const fits = status_text !== '' && countCharacters(status_text) <= TAG_CHARACTERS
  return `&lt;${fits ? escapeName(joined(status_text).toUpperCase()) : 'AFK'}&gt;_`
}

export function cardOf(mirror: Mirror, userId: string): Card {
  const user = userId === mirror.me.id ? mirror.me : mirror.users.get(userId)
  if (!user) return [numberOf(userId), 'Unknown', 'inherit', '0\f0\f0\f0\f0']
  const colours = mirror.rolesOf(user).flatMap(({ color }) => color ?? [])
  const permissions = [
    mirror.rankOf(user),
    Number(mirror.may('kick', undefined, user) || mirror.may('ban', undefined, user)),
    0,
    Number(mirror.may('edit_profile', undefined, user)),
    mirror.may('create_channels', undefined, user) ? 2 : 0,
  ]
  const name = awayTag(mirror, user) + nameOf(mirror, user)
  return [numberOf(userId), name, user.color ?? colours.at(-1) ?? 'inherit', permissions.join('\f')]
}

export function nicknamed(mirror: Mirror, nick: string): User[] {
  const key = fold(joined(nick))
  return [...mirror.users.values()].filter(
    ({ display_name, deleted }) => !deleted && display_name && fold(joined(display_name)) === key,
  )
}

export function accountNamed(mirror: Mirror, name: string): User | undefined {
  const key = fold(name)
  return (
    mirror.userNamed(name.replaceAll('\u00A0', ' ')) ??
    [...mirror.users.values()].find((user) => !user.deleted && fold(joined(user.username)) === key)
  )
}

/** By a name as it is shown or typed. A nickname counts only if one person alone has it. */
export function findUser(mirror: Mirror, typed: string): User | undefined {
  const name = typed.replace(/^(?:&lt;|<).{1,40}?(?:&gt;|>)_/, '')
  const account = name.startsWith('~') ? undefined : accountNamed(mirror, name)
  if (account) return account
  const [only, another] = nicknamed(mirror, name.replace(/^~/, ''))
  return another ? undefined : only
}
