import type { User } from '../../protocol/users'
import { request } from '../bridge/commands'
import { attempt } from '../ui/toasts'
import { givenTo } from './standing'

/** The last change under way for each person. A request names all of their roles, so the next builds on it. */
const underWay = new Map<string, Promise<User>>()

export function setRole(accountId: string, user: User, roleId: string, held: boolean): void {
  const key = `${accountId}/${user.id}`
  const before = underWay.get(key)?.catch(() => user) ?? Promise.resolve(user)
  const change = before.then(async (latest) => {
    const others = givenTo(latest).filter((id) => id !== roleId)
    const role_ids = held ? [...others, roleId] : others
    return (await request(accountId, 'user.set_roles', { user_id: user.id, role_ids })).user
  })
  underWay.set(key, change)
  attempt(change.finally(() => underWay.get(key) === change && underWay.delete(key)))
}
