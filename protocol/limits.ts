import { z } from 'zod'
import { botLimits } from './limits-bots'
import { databaseLimits } from './limits-databases'
import { routingLimits } from './limits-routing'
import { terminalLimits } from './limits-terminals'

const KiB = 1024
const SECOND = 1000
const MINUTE = 60 * SECOND
const DAY = 24 * 60 * MINUTE

/** Every size, depth, rate and time limit. The greeting carries them, and refusals name them. */
export const limits = {
  frame_bytes: 1024 * KiB,
  frame_bytes_before_sign_in: 16 * KiB,
  json_depth: 32,
  /** A reader with more than this waiting for it is disconnected, and catches up by cursor. */
  unsent_bytes: 32 * 1024 * KiB,

  message_characters: 16_000,
  history_page: 1000,
  catch_up_messages: 2000,
  catch_up_characters: 4_000_000,
  unread_count: 1000,
  user_page: 1000,
  mentions_per_message: 50,
  reactions_per_message: 30,
  pins_per_channel: 100,
  search_characters: 500,
  search_words: 16,
  search_page: 100,
  searches_per_minute: 120,
  typing_per_second: 5,
  typing_burst: 15,
  /** Typing that is not renewed within this time has stopped. */
  typing_ms: 8 * SECOND,
  effects_per_minute: 6,

  upload_bytes: 200_000_000,
  /** All that one user has uploaded and not deleted. */
  quota_bytes: 5_000_000_000,
  picture_bytes: 2_000_000,
  files_per_message: 10,
  file_name_characters: 255,
  /** An upload that nothing uses is deleted after this time. */
  unused_file_ms: DAY,
  unused_files: 500,
  uploads_at_once: 8,
  downloads_at_once: 100,
  /** A transfer in which no byte moves for this long is cut off. */
  transfer_stall_ms: MINUTE,

  group_members: 100,
  status_characters: 140,
  polls_per_channel: 100,
  poll_options: 20,
  poll_characters: 300,

  username_characters: 32,
  email_characters: 254,
  password_min_characters: 8,
  password_characters: 256,
  name_characters: 64,
  description_characters: 500,
  channels: 1000,
  invites: 500,
  invite_uses: 100_000,
  invite_lifetime_ms: 365 * DAY,
  devices_per_user: 100,

  roles: 100,
  badge_characters: 12,
  categories: 100,
  slow_mode_ms: 360 * MINUTE,
  reason_characters: 500,
  sanction_ms: 3650 * DAY,
  blocked_users: 1000,
  open_reports: 1000,
  reports_per_hour: 20,
  audit_page: 200,
  /** The oldest entries, and closed reports, go beyond this many. */
  audit_entries: 100_000,
  announcements: 10,
  announcement_characters: 1000,
  questions_per_channel: 500,
  questions_per_minute: 5,
  /** More messages than this in `flood_window_ms`, or `flood_repeats` alike, is a flood. */
  flood_messages: 20,
  flood_repeats: 6,
  flood_window_ms: 20 * SECOND,
  flood_silence_ms: 5 * MINUTE,
  /** The owner can lower it. */
  connections_per_user: 100,

  /** How long a password that was given again lets a device destroy things. */
  confirm_ms: 5 * MINUTE,
  recovery_codes: 10,
  exports_per_hour: 3,
  /** From one address. A hall full of phones is one address. */
  guests_per_hour: 600,
  /** A guest who has written nothing, and was not seen for this long, is deleted. */
  idle_guest_ms: 30 * DAY,
  /** Token issuers and OpenID Connect providers, each. */
  outside_systems: 10,
  role_mappings: 100,
  token_characters: 8000,
  /** From the start of an OpenID Connect sign-in to its end. */
  outside_sign_in_ms: 10 * MINUTE,
  outside_sign_ins_per_minute: 60,

  /** A message of `message_characters` fits, whatever its script. */
  sealed_characters: 140_000,
  sealed_brief_characters: 50_000,
  sealed_reactions_characters: 5000,
  /** A certificate, a key package or a sealed key. */
  key_characters: 4000,
  charter_characters: 20_000,
  /** A commit, a welcome, an approval or a vault. */
  handover_characters: 950_000,
  /** One-time key packages that the server holds for a device. */
  key_packages: 10,
  /** Beyond this, the device that was seen longest ago gives up its keys until it is next used. */
  keyed_devices_per_user: 20,
  /** In one conversation. */
  encrypted_devices: 500,
  epoch_keys_page: 500,
  commits_per_minute: 120,
  key_changes_per_hour: 60,

  directory_keys: 500,
  directory_report_ms: MINUTE,
  /** A server that has not reported for this long is no longer listed. */
  directory_expiry_ms: 3 * MINUTE,

  sends_per_second: 5,
  send_burst: 30,
  /** Edits, deletions, reactions, votes and the like, each of which many people are told of. */
  changes_per_second: 10,
  change_burst: 100,
  /** The server's time for a user's slow sends and changes, during which it serves nobody else. */
  work_ms_per_second: 100,
  work_ms_burst: 2000,
  requests_per_second: 50,
  request_burst: 200,
  /** Message text in pages and snapshots, where a small request can cost the server a lot. */
  history_characters_per_second: 2_000_000,
  history_characters_burst: 16_000_000,
  /** With this many unanswered, the server stops reading from a socket until it has caught up. */
  requests_in_flight: 256,
  /** A socket whose requests are refused as too fast more often than this is closed. */
  refusals_per_minute: 1000,
  calls_per_minute: 20,
  connections_per_address: 200,
  registrations_per_hour: 60,
  mails_per_recipient_per_hour: 10,
  /** Wrong passwords or codes, for one account from one address, in `guess_window_ms`. */
  guesses: 5,
  guesses_per_address: 50,
  guess_window_ms: 5 * MINUTE,

  code_tries: 5,
  code_lifetime_ms: 15 * MINUTE,
  code_resend_ms: 30 * SECOND,
  reset_link_lifetime_ms: DAY,

  /** How long a socket may stay open without being signed in. */
  sign_in_ms: 60 * MINUTE,
  heartbeat_ms: 15 * SECOND,
  ringing_ms: 30 * SECOND,
  /** How long a call outlives the broken connection of one of its two sides. */
  call_grace_ms: 8 * SECOND,
  /** How long an answered call waits for its two sides after the server has restarted. */
  call_restart_ms: MINUTE,
  group_call_people: 6,
  voice_channel_people: 100,
  /** How many are heard at once in a voice channel. Beyond that, the louder ones are. */
  voice_speakers: 8,
  /** From one speaker. Packets beyond either are dropped. */
  voice_packets_per_second: 120,
  voice_packet_bytes: 600,
  /** A participant whose sound is not connected for this long loses their seat. */
  voice_connect_ms: 30 * SECOND,
  signal_characters: 64 * KiB,

  /** A relay credential is good for this long, and then while its socket stays signed in. */
  relay_credential_ms: 10 * MINUTE,
  /** A connection takes two for each network that its computer is on. */
  relay_allocations_per_user: 64,
  relay_allocations: 4000,
  relay_bytes_per_second_per_user: 4_000_000,
  relay_bytes_per_second: 40_000_000,
  /** STUN and TURN requests from one address, or for one allocation. */
  relay_requests_per_second: 500,
  ...botLimits,
  ...routingLimits,
  ...databaseLimits,
  ...terminalLimits,
}

export type Limits = typeof limits
export type LimitName = keyof Limits

export const limitsSchema = z.record(z.string(), z.number())
