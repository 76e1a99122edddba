/** What a person is shown of encryption. */
export interface EncryptionView {
  /** This device's standing. The state is `unknown` until the server has been reached. */
  device:
    | { state: 'unknown' }
    /** The server is too old, or the account is one that has no private conversations. */
    | { state: 'unavailable' }
    | { state: 'ready' }
    /** `code` is to be typed on another device. `superseded`: the keys were reset from elsewhere. */
    | { state: 'waiting'; code: string; superseded: boolean }
  has_recovery_key: boolean
  /** The user's other devices that wait for approval. */
  requests: { device_id: string; name: string }[]
  /** By user id, for those whose identity this device has met. */
  people: Record<string, 'known' | 'verified' | 'changed'>
  /** By channel id, for every conversation that this device has seen encrypted. */
  conversations: Record<string, ConversationView>
}

export interface ConversationView {
  /** The `seq` of the last message before encryption began. */
  since: number
  /** Listed by the server, but let in by no member. They get no keys. `channel.invite` lets one in. */
  strangers: string[]
  /** The server listed a device for them that their identity does not vouch for. It gets no keys. */
  refused: string[]
  /** Nothing is sent until their new identity has been accepted. */
  changed: string[]
}
