/** A newer version, as its signed manifest describes it. `notes` is plain text. */
export interface Offer {
  version: string
  notes: string
}

export type UpdateStatus =
  | { state: 'unconfigured' }
  | { state: 'idle' }
  | { state: 'checking' }
  | { state: 'current'; checked_at: number }
  /** This copy cannot replace itself, so the user must fetch the new one. */
  | { state: 'available'; offer: Offer }
  | { state: 'downloading'; offer: Offer; percent: number }
  /** `setback` says why the last attempt to install it came to nothing. */
  | { state: 'ready'; offer: Offer; setback: string | null }
  | { state: 'installing'; offer: Offer }
  /** What the feed offered cannot be trusted. */
  | { state: 'refused'; message: string }
  | { state: 'failed'; message: string }

export interface UpdatesView {
  status: UpdateStatus
  in_call: boolean
  /** Whether the system asks for an administrator's password to install. */
  asks_password: boolean
}
