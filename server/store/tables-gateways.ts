export interface OpenColumns {
  /** Who let gateway guests in. What the server's options opened lasts only while they say so. */
  opened_by: 'owner' | 'options' | null
}

export interface GatewayTables {
  /** `settings` is JSON. A gateway that the owner has never touched has no row. */
  gateways: { name: string; settings: string }
}
