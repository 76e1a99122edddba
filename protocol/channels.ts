import { z } from 'zod'
import { boundedText, empty, id, label, password, timestamp } from './fields'
import { limits } from './limits'
import { method } from './method'
import { CHANNEL_PERMISSIONS } from './text/permissions'

export const GENERAL = 'general'

const override = z.object({ allow: z.array(z.string()), deny: z.array(z.string()) })
/** With `moderated`, a question waits for a moderator before others see it. */
const questions = z.enum(['open', 'moderated'])

/** Optional fields are absent unless they say something. */
export const channel = z.object({
  id,
  kind: z.enum(['public', 'private', 'dm', 'group']),
  /** Empty for a direct conversation. */
  name: z.string(),
  description: z.string(),
  /** True for `general`, which holds everyone and cannot be left, renamed or deleted. */
  permanent: z.boolean(),
  created_by: id.nullable(),
  created_at: timestamp,
  /** Sorted. A direct conversation with oneself has one member. */
  member_ids: z.array(id),
  /** These two are for groups. Nicknames are by user id, and go when their member does. */
  picture_id: id.nullable(),
  nicknames: z.record(z.string(), z.string()),
  /** While false, polls can be read but not made, opened or voted on. */
  polls_enabled: z.boolean(),
  /** A public or private channel that people drop into to talk. It has messages like any other. */
  voice: z.boolean(),
  questions: questions.optional(),

  /** Joining takes a password. Until then, one is not told who is in it or talks in it. */
  locked: z.literal(true).optional(),
  /** To anyone of a lower rank the channel does not exist. */
  min_rank: z.int().optional(),
  read_only: z.literal(true).optional(),
  /** It goes with its last member or, if it is a voice channel, when the last person stops talking. */
  temporary: z.literal(true).optional(),
  /** The least time between two messages of one person who cannot `manage_messages`. */
  slow_ms: z.int().optional(),
  /** Gateway guests, who need no account, are let in. */
  open: z.literal(true).optional(),
  /** By role id. */
  overrides: z.record(z.string(), override).optional(),

  category_id: id.optional(),
  /** Within its category, lowest first. Those without one follow, by name. */
  position: z.number().optional(),
  /** The messages up to this `seq` were cleared: they are gone, and have left no tombstones. */
  cleared_seq: z.int().optional(),
  /** The messages after this `seq` are end-to-end encrypted. */
  encrypted_seq: z.int().optional(),
})

const readMarker = z.object({
  channel_id: id,
  read_seq: z.int(),
  /** Messages after `read_seq` for which `countsAsUnread` holds, up to `unread_count`. */
  unread: z.int(),
  /** Those of them for which `mentionsUser` holds, counted by themselves up to the same limit. */
  mentions: z.int(),
})

const alerts = z.object({
  /** `default` leaves it to each device's own setting. */
  notify: z.enum(['default', 'all', 'mentions', 'none']),
  /** Until then the channel raises no notification, and shows only its mentions. */
  muted_until: timestamp.nullable(),
})

/** Where one member stands in one channel. */
export const membership = readMarker.extend({
  ...alerts.shape,
  last_seq: z.int(),
  last_message_at: timestamp.nullable(),
})

export type Channel = z.infer<typeof channel>
export type Membership = z.infer<typeof membership>

const name = label('A channel name', (text) => text.replace(/^\s*#/, ''))
export { name as channelName }
export const description = boundedText('A description', 'description_characters', (text) =>
  text.replace(/\r\n?/g, '\n').trim(),
)
export const inChannel = z.object({ channel_id: id })
export const withChannel = z.object({ channel })
export const member = z.object({ channel_id: id, user_id: id })

/** For public and private channels. Nobody sets a minimum above their own rank. 0 and null switch off. */
const restrictions = z
  .object({
    password: password.refine((text) => text !== '', 'A password cannot be empty.').nullable(),
    min_rank: z.int().min(0).max(1000),
    read_only: z.boolean(),
    slow_ms: z.int().min(0).max(limits.slow_mode_ms),
  })
  .partial()

const overridable = z.array(z.enum(CHANNEL_PERMISSIONS)).max(100).default([])

export const channelMethods = {
  /** The channels and conversations that the caller can see. `general` comes first. */
  'channel.list': method(empty, z.object({ channels: z.array(channel) })),
  /** With `create_channels`. */
  'channel.create': method(
    z.object({
      name,
      description: description.default(''),
      kind: z.enum(['public', 'private']).default('public'),
      voice: z.boolean().default(false),
      temporary: z.boolean().default(false),
      ...restrictions.shape,
    }),
    withChannel,
  ),
  /**
   * With `manage_channels` there, which the channel’s creator has. For `polls_enabled` and
   * `questions` alone, a member’s `manage_polls` is enough.
   */
  'channel.update': method(
    inChannel.extend({
      name: name.optional(),
      description: description.optional(),
      /**
       * Its members stay. Whoever joins one that was private can read all of its history. Only a
       * member makes one private, and not while it is `open`.
       */
      kind: z.enum(['public', 'private']).optional(),
      polls_enabled: z.boolean().optional(),
      questions: questions.nullish(),
      ...restrictions.shape,
    }),
    withChannel,
  ),
  /** With `manage_channels` there. It needs no `auth.confirm`. */
  'channel.delete': method(inChannel, empty),
  /**
   * With `manage_channels` there. Replaces a role's override. Nobody allows or denies what they
   * lack, or for a higher role. Two empty lists remove it.
   */
  'channel.override': method(
    inChannel.extend({ role_id: id, allow: overridable, deny: overridable }),
    withChannel,
  ),
  /** With `clear_channels`. Deletes all of its messages and their files. Needs `auth.confirm`. */
  'channel.clear': method(inChannel, withChannel),
  /**
   * With `manage_people`. Puts a lower rank out of a channel and its voice room. They can join a
   * public one again.
   */
  'channel.kick': method(member, withChannel),
  /** For whoever sees the channel. */
  'channel.join': method(inChannel.extend({ password: password.optional() }), withChannel),
  /** A member who may `add_people` adds another person. Past a lock, it takes `manage_channels`. */
  'channel.invite': method(member, withChannel),
  /** For whoever sees the channel. A private channel or a group goes with its last member. */
  'channel.leave': method(inChannel, empty),
  /** For the channel’s members. Moves the caller's read marker, forwards only. */
  'channel.mark_read': method(inChannel.extend({ seq: z.int().min(0) }), empty),
  /** For the channel’s members. */
  'channel.set_alerts': method(inChannel.extend(alerts.partial().shape), empty),
  /**
   * With `direct`, if the conversation is new. `encrypted` counts only while it has no messages.
   */
  'dm.open': method(z.object({ user_id: id, encrypted: z.boolean().optional() }), withChannel),
}

export const channelEvents = {
  /** To whoever sees the channel, or gains sight of it. */
  'channel.created': withChannel,
  /** To whoever sees the channel. */
  'channel.updated': withChannel,
  /** To whoever saw the channel, or loses sight of it. */
  'channel.deleted': inChannel,
  /** To whoever sees the channel. */
  'channel.member_added': member,
  /** To whoever sees the channel. */
  'channel.member_removed': member,

  /** To the user’s own devices. A newcomer starts with nothing unread. */
  'channel.joined': z.object({ channel, membership }),
  /** To the user’s own devices. */
  'channel.left': inChannel,
  /** To the user’s own devices. Also sent when a deletion lowers the counts. */
  'channel.read': readMarker,
  /** To the user’s own devices. */
  'channel.alerts_set': inChannel.extend(alerts.shape),
}
