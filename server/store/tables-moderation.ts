import type { Announcement, Report } from '../../protocol/oversight'
import type { ServerInfo } from '../../protocol/server'
import type { Sanction } from '../../protocol/users'
import type { Flag } from './tables'

/** Of a user. A sanction counts only until `sanction_until`, even if it is still written here. */
export interface SanctionColumns {
  sanction: Sanction['kind'] | null
  sanction_reason: string
  sanction_until: number | null
  /** JSON: the silence that a ban has interrupted. Its own time runs on meanwhile. */
  paused_silence: string | null
  /** JSON: whom this user has blocked. */
  blocked_ids: string
}

/** Of the server. */
export interface PolicyColumns {
  guests: Flag
  flood_protection: NonNullable<ServerInfo['flood_protection']>
  /** Null for the limit of that name. */
  connections_per_user: number | null
}

export interface AuditRow {
  id: string
  number: number
  at: number
  actor_id: string | null
  action: string
  user_id: string | null
  channel_id: string | null
  /** JSON: a public channel as it then was, for when it has been deleted. */
  channel: string | null
  /** JSON. */
  details: string
}

export interface ReportRow {
  id: string
  number: number
  created_at: number
  reporter_id: string
  user_id: string
  reason: string
  message_id: string | null
  /** JSON: what the reporter handed over. It stands alone, and is never looked up again. */
  evidence: string | null
  closed_at: number | null
  closed_by: string | null
  outcome: NonNullable<Report['closed']>['outcome'] | null
}

export interface AnnouncementRow extends Announcement {
  number: number
}

export interface ModerationTables {
  audit: AuditRow
  reports: ReportRow
  announcements: AnnouncementRow
}
