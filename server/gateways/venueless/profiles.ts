import { z } from 'zod'
import type { Reply } from '../../../protocol/contract'
import { limits } from '../../../protocol/limits'
import type { Member } from '../../../protocol/moderation'
import { isGatewayGuest } from '../../../protocol/text/permissions'
import type { User } from '../../../protocol/users'
import { uuidOf } from '../ids'
import type { Session } from '../session'

export interface UserObject {
  id: string
  profile: { display_name: string; avatar: object }
  pretalx_id: null
  badges: string[]
  inactive: boolean
  deleted: boolean
  moderation_state?: string
  token_id?: string | null
}

const INACTIVE_MS = 7 * 24 * 60 * 60 * 1000
const ASKED_ONE_BY_ONE = 3

export const fields = z.record(z.string(), z.unknown())

/** What the client sets that Parlor's profile has no field for. Only its owner gets it back. */
const kept = z.object({ profile: fields.optional(), client_state: fields.optional() })

export function keptBy({ me }: Session): z.infer<typeof kept> {
  return kept.safeParse(me.client_state?.venueless).data ?? {}
}

export function isModerator({ mirror }: Session): boolean {
  return mirror.may('silence') || mirror.may('ban')
}

export function badgesOf({ mirror }: Session, user: User): string[] {
  return mirror.rolesOf(user).flatMap(({ badge }) => badge ?? [])
}

/** A guest, whom nobody invited, is shown only the people in its own channels. */
export function inSight({ me, mirror }: Session): (user: User) => boolean {
  if (!isGatewayGuest(me)) return () => true
  const ids = new Set([...mirror.channels.values()].flatMap(({ member_ids }) => member_ids))
  return ({ id }) => id === me.id || ids.has(id)
}

export function userObject(session: Session, id: string): UserObject {
  const { me, mirror, files } = session
  const user = id === me.id ? me : mirror.users.get(id)
  const avatar = user?.picture_id
    ? { url: files.linkTo({ id: user.picture_id, name: 'picture' }) }
    : { identicon: uuidOf(id) }
  return {
    id: uuidOf(id),
    profile: { display_name: user?.display_name ?? mirror.nameOf(id), avatar },
    pretalx_id: null,
    badges: user ? badgesOf(session, user) : [],
    inactive: false,
    deleted: user?.deleted ?? false,
  }
}

export function ownObject(session: Session): object {
  const { me } = session
  const { profile, client_state = {} } = keptBy(session)
  const shown = userObject(session, me.id)
  const { display_name, avatar } = shown.profile
  return {
    ...shown,
    profile: { avatar, ...profile, display_name, ...(me.picture_id && { avatar }) },
    client_state,
    moderation_state: me.sanction?.kind ?? '',
  }
}

async function membersAmong(session: Session, ids: string[]): Promise<Map<string, Member>> {
  const members: Member[] = []
  if (ids.length <= ASKED_ONE_BY_ONE) {
    for (const user_id of ids)
      members.push((await session.request('member.get', { user_id })).member)
  } else {
    for (let after: string | null = ''; after !== null;) {
      const asked = { after, limit: limits.user_page }
      const page: Reply<'member.list'> = await session.request('member.list', asked)
      members.push(...page.members)
      after = page.next
    }
  }
  return new Map(members.map((member) => [member.id, member]))
}

async function subjectsOf(session: Session, ids: string[]): Promise<Record<string, string>> {
  const subjects: Record<string, string> = {}
  for (let at = 0; at < ids.length; at += limits.user_page) {
    const user_ids = ids.slice(at, at + limits.user_page)
    Object.assign(subjects, (await session.request('member.subjects', { user_ids })).subjects)
  }
  return subjects
}

/** With what moderators and admins are told besides. */
export async function userObjects(session: Session, ids: string[]): Promise<UserObject[]> {
  const members = isModerator(session) ? await membersAmong(session, ids) : null
  const subjects = session.mirror.may('manage_roles') ? await subjectsOf(session, ids) : null
  return ids.map((id) => {
    const object = userObject(session, id)
    const member = members?.get(id)
    if (member) {
      const away = Date.now() - (member.last_seen_at ?? member.created_at)
      object.inactive = away > INACTIVE_MS && session.mirror.statusOf(id) === 'offline'
      object.moderation_state = member.sanction?.kind ?? ''
    }
    if (subjects) object.token_id = subjects[id] ?? null
    return object
  })
}

export function byId(users: UserObject[]): Record<string, UserObject> {
  return Object.fromEntries(users.map((user) => [user.id, user]))
}
