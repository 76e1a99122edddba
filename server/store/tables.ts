import type { Kysely } from 'kysely'
import type { EndReason } from '../../protocol/calls'
import type { Channel } from '../../protocol/channels'
import type { ServerInfo } from '../../protocol/server'
import type { Role } from '../../protocol/users'

/** SQLite has no booleans. */
type Flag = 0 | 1

/** The table has exactly one row. */
export interface ServerRow {
  id: string
  name: string
  joining: ServerInfo['joining']
  /** JSON. */
  smtp: string | null
  /** The last position given to a message. Deleting messages does not lower it. */
  position: number
  /** Where the server last ran, for links that are made from the command line. */
  link_url: string | null
  link_pin: string | null
}

export interface RunRow {
  id: string
  number: number
  start_position: number
}

export interface UserRow {
  id: string
  username: string
  username_key: string
  email: string
  email_key: string
  password_hash: string
  role: Role
  created_at: number
  /** 0 until a running server has told its clients of this account. */
  announced: Flag
}

export interface DeviceRow {
  id: string
  user_id: string
  name: string
  token_hash: string
  created_at: number
  last_seen_at: number
}

export interface InviteRow {
  id: string
  code: string
  role: 'owner' | 'member'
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

export interface ChannelRow {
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
}

export interface MemberRow {
  channel_id: string
  user_id: string
  read_seq: number
}

export interface MessageRow {
  id: string
  channel_id: string
  seq: number
  position: number
  author_id: string
  client_id: string | null
  text: string
  created_at: number
  call_reason: EndReason | null
  call_duration_ms: number | null
  /** Whether it counts as unread for everyone but its author. */
  news: Flag
}

export interface Tables {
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
}

export type Db = Kysely<Tables>
