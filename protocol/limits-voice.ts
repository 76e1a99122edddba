const KiB = 1024
const SECOND = 1000
const MINUTE = 60 * SECOND

export const voiceLimits = {
  /** How long a call rings. */
  ringing_ms: 30 * SECOND,
  /** How long a call outlives a broken socket. */
  call_grace_ms: 8 * SECOND,
  /** How long an answered call waits for its sides after a restart. */
  call_restart_ms: MINUTE,
  /** A group’s call. */
  group_call_people: 6,
  /** A voice channel. */
  voice_channel_people: 100,
  /** Heard at once in a voice channel. A far louder speaker displaces the quietest. */
  voice_speakers: 8,
  /** Each speaker. More are dropped. */
  voice_packets_per_second: 120,
  /** One packet of sound. A larger one is dropped. */
  voice_packet_bytes: 600,
  /** How long a seat in a voice channel outlasts its sound. */
  voice_connect_ms: 30 * SECOND,
  /** A call signal. */
  signal_characters: 64 * KiB,
  /** Calls between `socketchat` clients at one time. Each takes two UDP ports. */
  datagram_calls: 100,
  /** A UDP packet of such a call. A larger one is dropped. */
  datagram_bytes: 8 * KiB,
  /** Each side of such a call. A packet counts as 256 bytes at least, and more are dropped. */
  datagram_bytes_per_second: 256 * KiB,
  /** Such a call ends once neither side has sent a packet for this long. */
  datagram_silence_ms: MINUTE,

  /** A relay credential, and then while its socket stays signed in. */
  relay_credential_ms: 10 * MINUTE,
  /**
   * Relayed addresses, each user. A connection takes two for each network that its computer is on.
   */
  relay_allocations_per_user: 64,
  /** Relayed addresses, the server. */
  relay_allocations: 4000,
  /** Relayed traffic, each user. */
  relay_bytes_per_second_per_user: 4_000_000,
  /** Relayed traffic, the server. */
  relay_bytes_per_second: 40_000_000,
  /** STUN and TURN requests, each address or allocation. */
  relay_requests_per_second: 500,
}
