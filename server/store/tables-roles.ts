import type { Channel } from '../../protocol/channels'
import type { Role } from '../../protocol/roles'
import type { Flag } from './tables'

export interface RoleRow extends Omit<Role, 'permissions'> {
  /** JSON. */
  permissions: string
}

export interface CategoryRow {
  id: string
  name: string
  position: number
}

/** Of a channel. */
export interface AccessColumns {
  password_hash: string | null
  min_rank: number
  read_only: Flag
  temporary: Flag
  slow_ms: number
  /** JSON. */
  overrides: string
  category_id: string | null
  position: number | null
  cleared_seq: number
  questions: NonNullable<Channel['questions']> | null
}

/** When someone last wrote in a channel with slow mode. It outlasts leaving and deleting. */
export interface SlowSendRow {
  channel_id: string
  user_id: string
  sent_at: number
}

export interface RoleTables {
  slow_sends: SlowSendRow
  roles: RoleRow
  categories: CategoryRow
}
