import { fold } from '../../protocol/text/fold'
import { candidatesAt } from '../../protocol/text/names'
import type { User } from '../../protocol/users'

type Person = Pick<User, 'id' | 'username' | 'display_name'>

/**
 * Splits `name text`. The longest username wins, unless quotes say where the name ends. Anyone can
 * take any display name, so one counts only if no username fits and nobody else has it.
 */
export function findRecipient(
  argument: string,
  people: Person[],
): { id: string; text: string } | null {
  const line = argument.replace(/^@\s*/, '')
  const quoted = /^["“]@?([^"”]+)["”]/.exec(line)
  const names = quoted
    ? [{ key: fold(quoted[1]!), length: quoted[0].length }]
    : candidatesAt(line, 0).filter(({ length }) => /^[,:]?(\s|$)/.test(line.slice(length)))
  for (const field of ['username', 'display_name'] as const) {
    const keys = people.map((person) => fold(person[field] ?? ''))
    const name = names.find(({ key }) => key && keys.includes(key))
    if (!name || keys.indexOf(name.key) !== keys.lastIndexOf(name.key)) continue
    const text = line.slice(name.length).replace(/^[,:]?\s*/, '')
    return { id: people[keys.indexOf(name.key)]!.id, text }
  }
  return null
}
