import { sql } from 'kysely'
import { ParlorError } from '../../../protocol/errors'
import { fold, foldLoosely } from '../../../protocol/text/fold'
import {
  DEFAULT_SETTINGS,
  type AccountSettings,
  type OwnUser,
  type User,
} from '../../../protocol/users'
import { sanctionOf } from '../../dispatch/actor'
import { newId } from '../../secrets'
import type { Unit } from '../../store/store'
import type { Db, UserRow } from '../../store/tables'
import type { BotColumns } from '../../store/tables-bots'
import { findGeneral } from '../channels/channels'
import { viewersOf } from '../channels/viewers'

/** `email` and `password_hash` are empty for an account that has none. */
export type NewAccount = Pick<UserRow, 'username' | 'email' | 'password_hash' | 'role'> &
  Partial<Pick<UserRow, 'display_name' | 'confined_to' | 'role_ids' | keyof BotColumns>> & {
    /** Is not put into `general`, and is for its maker to announce. */
    apart?: boolean
  }

export const USER_COLUMNS = [
  'users.id',
  'username',
  'role',
  'users.created_at',
  'display_name',
  'users.picture_id',
  'color',
  'status_text',
  'role_ids',
  'deleted',
  'identity',
  'bot',
] as const

type StoredSettings = Partial<AccountSettings> & Pick<OwnUser, 'client_state'>
type PublicRow = Pick<UserRow, keyof User>

export function toUser(row: PublicRow): User {
  const { id, username, role, created_at, display_name, picture_id, color, status_text } = row
  const user: User = {
    id,
    username,
    role,
    created_at,
    display_name,
    picture_id,
    color,
    status_text,
  }
  if (row.role_ids !== '[]') user.role_ids = JSON.parse(row.role_ids) as string[]
  if (row.identity) user.identity = row.identity
  if (row.bot) user.bot = true
  if (row.deleted) user.deleted = true
  return user
}

export function toOwnUser(row: UserRow): OwnUser {
  const { client_state, ...chosen } = JSON.parse(row.settings) as StoredSettings
  const settings = { ...DEFAULT_SETTINGS, ...chosen }
  const me: OwnUser = { ...toUser(row), email: row.email, availability: row.availability, settings }
  if (client_state) me.client_state = client_state
  const sanction = sanctionOf(row)
  if (sanction) me.sanction = sanction
  if (row.blocked_ids !== '[]') me.blocked_ids = JSON.parse(row.blocked_ids) as string[]
  if (row.confined_to) me.confined_to = row.confined_to
  if (!row.password_hash) me.passwordless = true
  return me
}

/** Tells the user's own devices, and everyone if what they see of the user is another after it. */
export async function changeUser(
  { db, emit }: Unit,
  before: UserRow,
  changes: Partial<UserRow>,
): Promise<UserRow> {
  const { id } = before
  const { display_name, role = before.role } = changes
  if (role === 'guest' && display_name && display_name !== before.display_name) {
    await refuseMembersName(db, display_name, 'display_name')
  }
  await db.updateTable('users').set(changes).where('id', '=', id).execute()
  const after = await requireUser(db, id)
  emit({ kind: 'user', userId: id }, { type: 'account.updated', payload: { me: toOwnUser(after) } })
  const user = toUser(after)
  if (!after.confined_to && JSON.stringify(user) !== JSON.stringify(toUser(before))) {
    emit({ kind: 'everyone' }, { type: 'user.updated', payload: { user } })
  }
  return after
}

export function searchKey(username: string, displayName: string | null): string {
  return (displayName ? [username, displayName] : [username]).map(foldLoosely).join('\n')
}

/** The column is unique. Without an `@`, no login finds the stand-in for a missing address. */
export function emailKey(userId: string, email: string): string {
  return email ? fold(email) : userId
}

/** Keeps a guest from passing as someone who has an account. */
export async function refuseMembersName(db: Db, name: string, field: string): Promise<void> {
  const line = `%\n${foldLoosely(name).replace(/[!%_]/g, '!$&')}\n%`
  const member = await db
    .selectFrom('users')
    .select('id')
    .where('role', '!=', 'guest')
    .where(sql<boolean>`${'\n'} || search_key || ${'\n'} like ${line} escape '!'`)
    .executeTakeFirst()
  if (!member) return
  throw new ParlorError('name_taken', `A member goes by “${name}”. Choose another name.`, { field })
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
  if (email && (await findByLogin(db, email))) {
    throw new ParlorError('email_taken', 'An account with that email address already exists.', {
      field: 'email',
    })
  }
}

/** Tells nobody, since it may run in another process than the server: see `announceUsers`. */
export async function createUser({ db, now }: Unit, account: NewAccount): Promise<UserRow> {
  const { username, email, password_hash, role, display_name = null, confined_to = null } = account
  await checkUnclaimed(db, username, email)
  const id = newId()
  const apart = account.apart ?? confined_to !== null
  const user: UserRow = {
    id,
    username,
    username_key: fold(username),
    email,
    email_key: emailKey(id, email),
    password_hash,
    role,
    created_at: now,
    // Nobody is ever told of an audience.
    announced: apart ? 1 : 0,
    display_name,
    search_key: searchKey(username, display_name),
    picture_id: null,
    color: null,
    status_text: '',
    availability: 'auto',
    settings: '{}',
    role_ids: account.role_ids ?? '[]',
    confined_to,
    deleted: 0,
    sanction: null,
    sanction_reason: '',
    sanction_until: null,
    paused_silence: null,
    blocked_ids: '[]',
    identity: null,
    recovery: null,
    recovery_id: null,
    handover_id: null,
    vault: null,
    bot: account.bot ?? 0,
    maker_id: account.maker_id ?? null,
    webhook_for: account.webhook_for ?? null,
  }
  await db.insertInto('users').values(user).execute()
  if (apart) return user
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

export async function unannouncedUsers(db: Db): Promise<User[]> {
  const rows = await db
    .selectFrom('users')
    .select(USER_COLUMNS)
    .where('announced', '=', 0)
    .execute()
  return rows.map(toUser)
}

/** The command line can put a new bot into channels besides `general`. */
async function announceFirstChannels({ db, emit }: Unit, user_id: string): Promise<void> {
  const joined = db.selectFrom('members').select('channel_id').where('user_id', '=', user_id)
  const rows = await db
    .selectFrom('channels')
    .selectAll()
    .where('id', 'in', joined)
    .where('permanent', '=', 0)
    .execute()
  for (const row of rows) {
    const payload = { channel_id: row.id, user_id }
    emit(await viewersOf(db, row), { type: 'channel.member_added', payload })
  }
}

export async function announceUsers(unit: Unit): Promise<void> {
  const { db, emit } = unit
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
    if (user.bot) await announceFirstChannels(unit, user.id)
  }
}
