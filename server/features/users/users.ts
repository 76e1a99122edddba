import { ParlorError } from '../../../protocol/errors'
import { fold, foldLoosely } from '../../../protocol/text/fold'
import {
  DEFAULT_SETTINGS,
  type AccountSettings,
  type OwnUser,
  type User,
} from '../../../protocol/users'
import { newId } from '../../secrets'
import type { Unit } from '../../store/store'
import type { Db, UserRow } from '../../store/tables'
import { findGeneral } from '../channels/channels'

export type NewAccount = Pick<UserRow, 'username' | 'email' | 'password_hash' | 'role'>

export const USER_COLUMNS = [
  'users.id',
  'username',
  'role',
  'users.created_at',
  'display_name',
  'users.picture_id',
  'color',
  'status_text',
] as const

export function toUser(user: User): User {
  const { id, username, role, created_at, display_name, picture_id, color, status_text } = user
  return { id, username, role, created_at, display_name, picture_id, color, status_text }
}

export function toOwnUser(row: UserRow): OwnUser {
  const settings = {
    ...DEFAULT_SETTINGS,
    ...(JSON.parse(row.settings) as Partial<AccountSettings>),
  }
  return { ...toUser(row), email: row.email, availability: row.availability, settings }
}

export function searchKey(username: string, displayName: string | null): string {
  return (displayName ? [username, displayName] : [username]).map(foldLoosely).join('\n')
}

export async function requireUser(db: Db, id: string): Promise<UserRow> {
  const user = await db.selectFrom('users').selectAll().where('id', '=', id).executeTakeFirst()
  if (user) return user
  throw new ParlorError('not_found', 'There is no such person on this server.', {
    field: 'user_id',
  })
}

/** A name cannot hold an `@`, so the two kinds of login never meet. */
export function findByLogin(db: Db, login: string): Promise<UserRow | undefined> {
  const key = fold(login)
  return db
    .selectFrom('users')
    .selectAll()
    .where(key.includes('@') ? 'email_key' : 'username_key', '=', key)
    .executeTakeFirst()
}

export function findOwner(db: Db): Promise<UserRow | undefined> {
  return db.selectFrom('users').selectAll().where('role', '=', 'owner').executeTakeFirst()
}

export async function checkUnclaimed(db: Db, username: string, email: string): Promise<void> {
  if (await findByLogin(db, username)) {
    throw new ParlorError('name_taken', `The name “${username}” is taken. Choose another.`, {
      field: 'username',
    })
  }
  if (await findByLogin(db, email)) {
    throw new ParlorError('email_taken', 'An account with that email address already exists.', {
      field: 'email',
    })
  }
}

/** Tells nobody, since it may run in another process than the server: see `announceUsers`. */
export async function createUser({ db, now }: Unit, account: NewAccount): Promise<UserRow> {
  const { username, email, password_hash, role } = account
  await checkUnclaimed(db, username, email)
  const user: UserRow = {
    id: newId(),
    username,
    username_key: fold(username),
    email,
    email_key: fold(email),
    password_hash,
    role,
    created_at: now,
    announced: 0,
    display_name: null,
    search_key: searchKey(username, null),
    picture_id: null,
    color: null,
    status_text: '',
    availability: 'auto',
    settings: '{}',
  }
  await db.insertInto('users').values(user).execute()
  const general = await findGeneral(db)
  await db
    .insertInto('members')
    .values({
      channel_id: general.id,
      user_id: user.id,
      read_seq: general.last_seq,
      known_count: general.news_count,
      notify: 'default',
    })
    .execute()
  return user
}

export function unannouncedUsers(db: Db): Promise<User[]> {
  return db.selectFrom('users').select(USER_COLUMNS).where('announced', '=', 0).execute()
}

export async function announceUsers({ db, emit }: Unit): Promise<void> {
  const users = await unannouncedUsers(db)
  if (users.length === 0) return
  await db.updateTable('users').set({ announced: 1 }).where('announced', '=', 0).execute()
  const general = await findGeneral(db)
  for (const user of users) {
    emit({ kind: 'everyone' }, { type: 'user.created', payload: { user } })
    emit(
      { kind: 'everyone' },
      { type: 'channel.member_added', payload: { channel_id: general.id, user_id: user.id } },
    )
  }
}
