/** Of a user. */
export interface IdentityColumns {
  identity: string | null
  /** The recovery key's certificate, the id in it, and what is sealed under that key. */
  recovery: string | null
  recovery_id: string | null
  vault: string | null
  /** New whenever another device may have been handed the user's keys. */
  handover_id: string | null
}

/** A device has either a certificate, or a request for approval. */
export interface DeviceKeyRow {
  device_id: string
  user_id: string
  holder_id: string | null
  certificate: string | null
  last_resort: string | null
  request: string | null
  proof: string | null
  approval: string | null
}

export interface KeyPackageRow {
  id: string
  device_id: string
  package: string
}

export interface EpochRow {
  channel_id: string
  number: number
  id: string
  roster_id: string
  charter: string
  commit: string | null
  welcome: string | null
  /** JSON. */
  welcomed_ids: string
}

export interface EpochKeyRow {
  channel_id: string
  holder_id: string
  epoch_id: string
  user_id: string
  /** Null for a recovery key. */
  device_id: string | null
  /** Null while it is only wanted. */
  box: string | null
  /** The device that last answered. If the key is still wanted, its answer did not fit. */
  given_by: string | null
}

export interface EncryptionTables {
  device_keys: DeviceKeyRow
  key_packages: KeyPackageRow
  epochs: EpochRow
  epoch_keys: EpochKeyRow
}
