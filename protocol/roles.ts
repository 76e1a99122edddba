import { z } from 'zod'
import { boundedList, boundedText, color, empty, id, label, tidy } from './fields'
import { method } from './method'
import { PERMISSIONS } from './text/permissions'
import { user } from './users'

export const role = z.object({
  id,
  name: z.string(),
  /** A person's rank is that of their highest role. No two roles share one. */
  rank: z.int(),
  color: z.string().nullable(),
  /** A few characters, shown beside the names of those who hold the role. */
  badge: z.string().nullable(),
  /** A newer server may know more of them. */
  permissions: z.array(z.string()),
})

export type Role = z.infer<typeof role>

const terms = z.object({
  name: label('A role’s name'),
  rank: z.int().min(1).max(999),
  color: color.nullable(),
  badge: boundedText('A badge', 'badge_characters', tidy).nullable(),
  permissions: z.array(z.enum(PERMISSIONS)).max(100),
})

const inRole = z.object({ role_id: id })
const withRole = z.object({ role })
/** Highest rank first. */
const withRoles = z.object({ roles: z.array(role) })

/**
 * All but listing take `manage_roles`, and reach only roles and people below the caller's rank.
 * Nobody adds a permission that they lack to a role, or gives out a role that holds one.
 */
export const roleMethods = {
  /** Highest first. */
  'role.list': method(empty, withRoles),
  /** With `manage_roles`. No two share a name or a rank. */
  'role.create': method(terms.partial({ color: true, badge: true, permissions: true }), withRole),
  /** With `manage_roles`. A built-in role keeps its rank. */
  'role.update': method(inRole.extend(terms.partial().shape), withRole),
  /**
   * With `manage_roles`. Needs `auth.confirm`. Its holders and the channels that name it lose it.
   * Not for `owner`, `admin`, `member` or `guest`.
   */
  'role.delete': method(inRole, empty),
  /**
   * With `manage_roles`. Replaces the roles that were given to someone. `admin` is one of them, but
   * not for a guest.
   */
  'user.set_roles': method(
    z.object({ user_id: id, role_ids: boundedList(id, 'The number of roles', 'roles') }),
    z.object({ user }),
  ),
  /**
   * The owner makes another member the owner, and becomes an admin. Needs `auth.confirm`. Unused
   * reset links end. Not to a guest, a bot, or someone who is silenced or banned.
   */
  'server.transfer': method(z.object({ user_id: id }), empty),
}

export const roleEvents = {
  /** To everyone: all of them, highest first. */
  'roles.changed': withRoles,
}
