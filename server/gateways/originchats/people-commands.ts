import { z } from 'zod'
import { ParlorError } from '../../../protocol/errors'
import type { Sanction, User } from '../../../protocol/users'
import { idOf } from '../ids'
import { command, text, type Command } from './command'
import { describeEveryone, describeUser, roleName } from './people'
import type { Visit } from './visit'

function requireUser({ mirror }: Visit, nameOrId: string): User {
  const user = mirror.users.get(idOf(nameOrId)) ?? mirror.userNamed(nameOrId)
  if (user) return user
  throw new ParlorError('not_found', 'Nobody here has that name.')
}

/** Ending a timeout must not lift a ban, nor the other way round. */
async function lift({ session }: Visit, user_id: string, kind: Sanction['kind']): Promise<boolean> {
  const { member } = await session.request('member.get', { user_id })
  if (member.sanction?.kind !== kind) return false
  await session.request('user.reactivate', { user_id })
  return true
}

export const peopleCommands: Record<string, Command> = {
  users_list: ({ mirror }) => ({ users: describeEveryone(mirror) }),
  users_online: ({ mirror }) => ({
    users: mirror.online().map((one) => describeUser(mirror, one)),
  }),
  roles_list: ({ mirror }) => ({
    roles: Object.fromEntries(
      mirror.roles.map((role) => [roleName(role), { description: role.name, color: role.color }]),
    ),
  }),

  user_ban: command({ user: text }, async (visit, { user }) => {
    await visit.session.request('user.ban', { user_id: requireUser(visit, user).id })
    return { user, banned: true }
  }),

  user_unban: command({ user: text }, async (visit, { user }) => ({
    user,
    unbanned: await lift(visit, requireUser(visit, user).id, 'banned'),
  })),

  user_timeout: command({ user: text, timeout: z.int().min(0) }, async (visit, given) => {
    const user_id = requireUser(visit, given.user).id
    if (given.timeout === 0) await lift(visit, user_id, 'silenced')
    else await visit.session.request('user.silence', { user_id, duration_ms: given.timeout * 1000 })
    return given
  }),
}
