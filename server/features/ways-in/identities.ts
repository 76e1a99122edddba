import { randomInt } from 'node:crypto'
import type { Security } from '../../../protocol/account'
import { ParlorError } from '../../../protocol/errors'
import type { Actor } from '../../dispatch/actor'
import type { Work } from '../../dispatch/handler'
import { sanctioned } from '../../dispatch/refusals'
import type { Db } from '../../store/tables'
import type { IdentityRow } from '../../store/tables-sign-in'
import { announceUsers, createUser, findByLogin } from '../users/users'
import { giveMappedRoles } from './mapped-roles'
import { refuseKeptBan } from './outside-bans'
import type { Visitor } from './visitor'
import type { Way } from './ways'

/** By subject alone. An email address proves nothing: anyone may claim one at some provider. */
export function findIdentity(
  db: Db,
  way: Way,
  { subject }: Visitor,
): Promise<IdentityRow | undefined> {
  return db
    .selectFrom('identities')
    .selectAll()
    .where((row) => row.and({ way_id: way.id, subject }))
    .executeTakeFirst()
}

export function describeIdentities(db: Db, userId: string): Promise<Security['identities']> {
  return db
    .selectFrom('identities')
    .innerJoin('ways_in', 'ways_in.id', 'identities.way_id')
    .select(['way_id', 'kind', 'name', 'label'])
    .where('user_id', '=', userId)
    .orderBy('way_id')
    .execute()
}

export async function requireOwnIdentity(
  db: Db,
  way: Way,
  visitor: Visitor,
  userId: string,
): Promise<void> {
  if ((await findIdentity(db, way, visitor))?.user_id === userId) return
  throw new ParlorError('bad_credentials', `That is not the ${way.name} account that you use here.`)
}

/** An outside account that is cut loose comes back as a new member, who would not be silenced. */
export async function refuseShedding(db: Db, { id, sanction }: Actor): Promise<void> {
  if (sanction && (await describeIdentities(db, id)).length > 0) throw sanctioned(sanction)
}

function rolesFor(way: Way, traits: string[]): string[] {
  return way.mappings.filter(({ trait }) => traits.includes(trait)).map(({ role_id }) => role_id)
}

export function refuseUnmapped(way: Way, traits: string[]): void {
  if (!way.require_mapping || rolesFor(way, traits).length > 0) return
  throw new ParlorError('token_denied', `Your ${way.name} account does not give you access here.`)
}

/**
 * Brings a known visitor's roles in line, and gives the traits that count. An older token that is
 * still valid brings nothing back that a newer one has taken away.
 */
export async function followVisitor(work: Work, way: Way, visitor: Visitor): Promise<string[]> {
  const identity = await findIdentity(work.db, way, visitor)
  if (!identity) return visitor.traits
  const { issued_at, subject } = visitor
  const latest = issued_at >= identity.issued_at
  const traits = latest ? visitor.traits : (JSON.parse(identity.traits) as string[])
  if (latest) {
    await work.db
      .updateTable('identities')
      .set({ issued_at, traits: JSON.stringify(traits) })
      .where((row) => row.and({ way_id: way.id, subject }))
      .execute()
  }
  await giveMappedRoles(work, identity, rolesFor(way, traits))
  return traits
}

export async function linkIdentity(
  work: Work,
  way: Way,
  visitor: Visitor,
  user_id: string,
): Promise<void> {
  const { subject, username: label } = visitor
  await refuseKeptBan(work, way.id, subject)
  await work.db
    .insertInto('identities')
    .values({ way_id: way.id, subject, user_id, label, traits: '[]', issued_at: 0, role_ids: '[]' })
    .execute()
  await followVisitor(work, way, visitor)
}

export async function unlinkIdentity(work: Work, way_id: string, user_id: string): Promise<void> {
  await giveMappedRoles(work, { way_id, user_id }, [])
  await work.db
    .deleteFrom('identities')
    .where((row) => row.and({ way_id, user_id }))
    .execute()
  work.scrub()
}

/** Gives the id of a new member, who has neither a password nor an email address. */
export async function enrolVisitor(work: Work, way: Way, visitor: Visitor): Promise<string> {
  let { username } = visitor
  for (let most = 100; await findByLogin(work.db, username); most = Math.min(most * 10, 1e6)) {
    username = `${visitor.username} ${randomInt(2, most)}`
  }
  const display_name = visitor.display_name === username ? null : visitor.display_name
  const account = { username, display_name, email: '', password_hash: '' }
  const { id } = await createUser(work, { ...account, role: 'member' })
  await announceUsers(work)
  await linkIdentity(work, way, visitor, id)
  return id
}
