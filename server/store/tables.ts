import type { Kysely } from 'kysely'
import type { EndReason, FailureCause } from '../../protocol/calls'
import type { Channel, Membership } from '../../protocol/channels'
import type { Poll } from '../../protocol/polls'
import type { ServerInfo } from '../../protocol/server'
import type { ThreadMarker } from '../../protocol/threads'
import type { BaseRole, OwnUser } from '../../protocol/users'
import type { BotColumns, BotTables, TokenColumns } from './tables-bots'
import type { DirectoryTables } from './tables-directory'
import type { EncryptionTables, IdentityColumns } from './tables-encryption'
import type { GatewayTables, OpenColumns } from './tables-gateways'
import type { ModerationTables, PolicyColumns, SanctionColumns } from './tables-moderation'
import type { QuestionTables } from './tables-questions'
import type { AccessColumns, RoleTables } from './tables-roles'
import type { RoutingTables } from './tables-routing'
import type { SignInTables } from './tables-sign-in'
import type { TerminalTables } from './tables-terminals'

/** SQLite has no booleans. */
export type Flag = 0 | 1

/** The table has exactly one row. */
export interface ServerRow extends PolicyColumns {
  id: string
  name: string
  joining: ServerInfo['joining']
  /** JSON. */
  smtp: string | null
  /** The last position given to a message or a change of one. Nothing lowers it. */
  position: number
  /** Messages up to this `number` are in the search index. */
  indexed: number
  /** Where the server last ran, for links that are made from the command line. */
  link_url: string | null
  link_pin: string | null
}

export interface RunRow {
  id: string
  number: number
  start_position: number
}

export interface UserRow extends BotColumns, IdentityColumns, SanctionColumns {
  id: string
  username: string
  username_key: string
  email: string
  email_key: string
  /** Empty if the account has no password. */
  password_hash: string
  role: BaseRole
  /** JSON: the roles that were given besides. */
  role_ids: string
  /** The channel of whose audience this user is. It may have been deleted since. */
  confined_to: string | null
  deleted: Flag
  created_at: number
  /** 0 until a running server has told its clients of this account. */
  announced: Flag
  display_name: string | null
  /** The name and any display name, each on a line, after `foldLoosely`. */
  search_key: string
  picture_id: string | null
  color: string | null
  status_text: string
  availability: OwnUser['availability']
  /** JSON, of those that the user has set. */
  settings: string
}

export interface DeviceRow extends TokenColumns {
  id: string
  user_id: string
  name: string
  token_hash: string
  /** When its user last gave their password again. */
  confirmed_at: number | null
  created_at: number
  last_seen_at: number
}

export interface InviteRow {
  id: string
  code: string
  role: 'owner' | 'member' | 'guest' | 'audience'
  /** Of an audience invite. */
  channel_id: string | null
  created_by: string | null
  created_at: number
  expires_at: number | null
  max_uses: number | null
  uses: number
  revoked_at: number | null
}

export interface MailedCodeColumns {
  code_hash: string
  tries: number
  sent_at: number
  expires_at: number
}

export interface RegistrationRow extends MailedCodeColumns {
  id_hash: string
  username: string
  email: string
  password_hash: string
  invite_code: string | null
}

export interface ResetRow extends MailedCodeColumns {
  user_id: string
  kind: 'mail' | 'link'
}

export interface ChannelRow extends AccessColumns, OpenColumns {
  id: string
  kind: Channel['kind']
  name: string
  name_key: string
  /** The two people of a direct conversation, so that a pair has only one. */
  pair_key: string | null
  description: string
  permanent: Flag
  created_by: string | null
  created_at: number
  last_seq: number
  last_message_at: number | null
  picture_id: string | null
  polls_enabled: Flag
  voice: Flag
  /** How many of its messages outside threads are `news`. */
  news_count: number
  encrypted_seq: number | null
}

export interface MemberRow {
  channel_id: string
  user_id: string
  read_seq: number
  /** How many of the channel's `news_count` this member has read or written. */
  known_count: number
  nickname: string | null
  notify: Membership['notify']
  muted_until: number | null
}

export interface MessageRow {
  id: string
  channel_id: string
  seq: number
  /** Its place in the log, which each change moves to the end: the protocol's `revision`. */
  position: number
  /** Its first `position`, by which the search index knows it. */
  number: number
  author_id: string
  client_id: string | null
  text: string
  created_at: number
  /** A cause stands for `failed`. */
  call_reason: EndReason | FailureCause | null
  call_duration_ms: number | null
  /** Whether it counts as unread for everyone but its author. */
  news: Flag
  thread_id: string | null
  pinned_at: number | null
  /** JSON: the message's optional fields, or null if it has none. */
  details: string | null
}

export const ANY_MEMBER = '*'
export const NO_THREAD = ''

/** For counting only. A message that names everyone has one row, for `ANY_MEMBER`. */
export interface MentionRow {
  channel_id: string
  seq: number
  user_id: string
  /** Or `NO_THREAD`. */
  thread_id: string
  author_id: string
}

/** Its counts do not stop at `unread_count`, so that a deletion can lower them. */
export interface FollowerRow extends ThreadMarker {
  user_id: string
}

export interface FileRow {
  id: string
  owner_id: string
  size: number
  created_at: number
  complete: Flag
  /** The message, user or group that uses it. Null while it is unused. */
  holder_id: string | null
  /** Whose members may have it. Null for a profile picture, which anyone may. */
  channel_id: string | null
  /** JSON: what the sender said of it. */
  description: string
}

export interface PollRow {
  id: string
  channel_id: string
  created_by: string
  created_at: number
  question: string
  kind: Poll['kind']
  state: Poll['state']
  pinned: Flag
  /** The `seq` of its message in the channel, or 0 until it first opens. */
  posted: number
  /** These two are JSON. */
  options: string
  results: string
  sealed: string | null
}

export interface VoteRow {
  poll_id: string
  user_id: string
  option_id: string
}

/** A moderator's mute in a voice channel. */
export interface SilenceRow {
  channel_id: string
  user_id: string
}

/** An answered direct call, until it is recorded. */
export interface CallRow {
  id: string
  /** JSON. */
  sides: string
  since: number
  /** When it was last known to go on. */
  seen_at: number
}

export interface Tables
  extends
    EncryptionTables,
    TerminalTables,
    RoutingTables,
    BotTables,
    GatewayTables,
    RoleTables,
    ModerationTables,
    SignInTables,
    QuestionTables,
    DirectoryTables {
  migrations: { number: number }
  server: ServerRow
  runs: RunRow
  users: UserRow
  devices: DeviceRow
  invites: InviteRow
  registrations: RegistrationRow
  resets: ResetRow
  channels: ChannelRow
  members: MemberRow
  messages: MessageRow
  mentions: MentionRow
  followers: FollowerRow
  files: FileRow
  polls: PollRow
  votes: VoteRow
  silences: SilenceRow
  calls: CallRow
}

export type Db = Kysely<Tables>
