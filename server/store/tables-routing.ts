export interface SiteRow {
  /** The name in lower case. */
  name_key: string
  name: string
  user_id: string
  claimed_at: number
}

export interface RoutingTables {
  sites: SiteRow
}
