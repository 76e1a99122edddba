export const encryptionLimits = {
  /**
   * An encrypted message, or live typing. One of `message_characters` fits, whatever its script.
   */
  sealed_characters: 140_000,
  /** An encrypted poll or effect. */
  sealed_brief_characters: 50_000,
  /** One person’s encrypted reactions to a message. */
  sealed_reactions_characters: 5000,
  /** A certificate, a key package, a sealed key or a signal’s proof. */
  key_characters: 4000,
  /** The signed record of a change to an encrypted conversation. */
  charter_characters: 20_000,
  /** A commit, a welcome, an approval or a vault. */
  handover_characters: 950_000,
  /** One-time key packages that the server holds for a device. */
  key_packages: 10,
  /** Beyond this, the device that was seen longest ago gives up its keys until it is next used. */
  keyed_devices_per_user: 20,
  /** The devices of all members of an encrypted conversation. */
  encrypted_devices: 500,
  /** Keys shared or fetched in a request. */
  epoch_keys_page: 500,
  /** Keys that one device asks for at a time, in one conversation. */
  wanted_epochs: 5000,
  /**
   * A conversation’s epochs that keep their commit and welcome. A device that is further behind
   * asks for the keys.
   */
  epochs_followed: 1000,
  /** Each user’s commits and claims of key packages. */
  commits_per_minute: 120,
  /** Each user’s new identities, devices, approvals and recovery keys. */
  key_changes_per_hour: 60,
}
