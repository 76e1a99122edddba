const DAY = 24 * 60 * 60 * 1000

export const gatewayLimits = {
  /** The web origins that one gateway allows. */
  gateway_origins: 20,
  /** Channels that are open to gateway guests. */
  open_channels: 50,
  /** A link by which a gateway’s client fetches a file. */
  file_link_ms: DAY,
  /** A form with a file that is posted to a gateway, which holds it in memory. */
  gateway_form_bytes: 10_000_000,
  /** Parcels in a page. */
  parcel_page: 100,
}
