/** DNS-SD's name for a Parlor server: `_parlor._tcp`. */
export const SERVICE_TYPE = 'parlor'

/** The TXT record. Without `url`, the server is at the address that sent it and the SRV's port. */
export interface NearbyText {
  name: string
  pin?: string
  url?: string
}

/** How many announced servers an app keeps in mind. */
export const MOST_NEARBY = 50
