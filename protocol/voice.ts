import { z } from 'zod'
import { iceServer, signalData, signalProof } from './calls'
import { inChannel, member } from './channels'
import { empty, id, timestamp } from './fields'
import { method } from './method'

/** What a participant says of themselves. Only a group's call has camera and screen. */
export const voiceFlags = z.object({
  muted: z.boolean(),
  deafened: z.boolean(),
  camera: z.boolean(),
  screen: z.boolean(),
})

const participant = voiceFlags.extend({
  user_id: id,
  /** New at each join, so that a peer knows when to connect afresh. It opens no connection. */
  session_id: id,
  joined_at: timestamp,
  /** By a moderator: the server forwards nothing of theirs. It outlasts leaving and restarts. */
  silenced: z.boolean(),
  /** Joined with a `peer_id`. Only others who did so hear them, and they hear only those. */
  external: z.literal(true).optional(),
})

/** Who is talking in a voice channel, or in a group's call. Everyone who sees the channel sees this. */
export const room = z.object({
  channel_id: id,
  /** In order of joining. */
  participants: z.array(participant),
  /** A group's first caller rings the members who are online, for `ringing_ms`. Sorted. */
  ringing_ids: z.array(id),
})

/** Where a client that carries its own sound is reached. The server passes it on unread. */
const peerId = z.string().regex(/^[\w .:-]{1,100}$/, 'expected 1 to 100 letters, digits or _ . : -')

/** In order of joining, oneself too. */
const peers = z.array(z.object({ session_id: id, peer_id: peerId }))

const seat = z.object({
  session_id: id,
  /** In a voice channel the server forwards the sound. In a group, each pair connects directly. */
  mode: z.enum(['forwarded', 'mesh']),
  ice_servers: z.array(iceServer),
  /** For a seat with a `peer_id`. */
  peers: peers.optional(),
})

const leaveReason = z.enum(['moved', 'removed', 'alone', 'failed'])

export type Room = z.infer<typeof room>
export type Participant = z.infer<typeof participant>
export type VoiceFlags = z.infer<typeof voiceFlags>
export type Peers = z.infer<typeof peers>
export type Seat = z.infer<typeof seat>
export type LeaveReason = z.infer<typeof leaveReason>

export const voiceMethods = {
  /**
   * On a socket, with `join_voice`, in a voice channel or one’s group. A user has one seat: this
   * gives up any other, on any device. The seat goes with its socket. With `ring: false` nobody is
   * rung. With `peer_id`, in a voice channel, the client carries its own sound: the seat needs no
   * connection to the server, takes `speak`, and is lost by being silenced.
   */
  'voice.join': method(
    inChannel.extend({
      ...voiceFlags.partial().shape,
      ring: z.boolean().default(true),
      peer_id: peerId.optional(),
    }),
    seat,
  ),
  /** On a socket. Harmless without a seat. */
  'voice.leave': method(empty, empty),
  /** For the seated socket. */
  'voice.update': method(voiceFlags.partial(), empty),
  /**
   * For whoever sees the channel. Stops a group's call from ringing on all of the caller's devices.
   */
  'voice.decline': method(inChannel, empty),
  /** For the seated socket. To another session in the same group's call, or without `to`, to the forwarding server. */
  'voice.signal': method(
    z.object({ to: id.optional(), data: signalData, proof: signalProof }),
    empty,
  ),
  /** In a voice channel, with `manage_people`, for a lower rank. Lasts until it is lifted. */
  'voice.silence': method(member.extend({ on: z.boolean().default(true) }), empty),
}

export const voiceEvents = {
  /**
   * To whoever sees the channel. The whole room, after any change. An empty one is gone. Also
   * follows `channel.joined`.
   */
  'voice.changed': room,
  /**
   * To the sockets that are seated there with a `peer_id`, and to no other. All of their ids, ahead
   * of the `voice.changed` in which one of them comes or goes.
   */
  'voice.peers': inChannel.extend({ peers }),
  /** To one participant's socket, from another session or, without `from`, from the server. */
  'voice.signal': z.object({
    session_id: id,
    from: id.optional(),
    data: signalData,
    proof: signalProof,
  }),
  /**
   * To a socket that lost its seat without asking: the user joined from elsewhere, may no longer be
   * there, or rang a group in which nobody answered.
   */
  'voice.unseated': z.object({ session_id: id, reason: leaveReason }),
}
