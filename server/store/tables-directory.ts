import type { DirectoryEntry } from '../../protocol/directory'
import type { Flag } from './tables'

/** The table has exactly one row. */
export interface DirectoryRow {
  /** Whether this server is a directory. */
  enabled: Flag
  /** JSON: the directory that this server reports to. */
  registration: string | null
}

export interface DirectoryKeyRow {
  id: string
  label: string
  secret_hash: string
  created_at: number
}

export interface DirectoryEntryRow extends DirectoryEntry {
  key_id: string
}

export interface DirectoryTables {
  directory: DirectoryRow
  directory_keys: DirectoryKeyRow
  directory_entries: DirectoryEntryRow
}
