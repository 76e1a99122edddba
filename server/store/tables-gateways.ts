export interface OpenColumns {
  /** Who let gateway guests in. What the server's options opened lasts only while they say so. */
  opened_by: 'owner' | 'options' | null
}

export interface GatewayTables {
  /** `settings` is JSON. A gateway that the owner has never touched has no row. */
  gateways: { name: string; settings: string }
  /** `contents` is empty where there is a file. */
  parcels: { message_id: string; contents: string; file_id: string | null }
  /** `stored_by` is a device or an API token, which may be gone. */
  parcel_keys: { user_id: string; public_key: string; private_key: string; stored_by: string }
}
