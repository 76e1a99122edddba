import { z } from 'zod'
import { boundedText, empty, id, label, timestamp } from './fields'
import { method } from './method'

export const GENERAL = 'general'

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
export const description = boundedText('A description', 'description_characters', (text) =>
  text.replace(/\r\n?/g, '\n').trim(),
)
export const inChannel = z.object({ channel_id: id })
export const withChannel = z.object({ channel })
export const member = z.object({ channel_id: id, user_id: id })

export const channelMethods = {
  /** Every public channel, and the caller's private and direct ones; `general` comes first. */
  'channel.list': method(empty, z.object({ channels: z.array(channel) })),
  'channel.create': method(
    z.object({
      name,
      description: description.default(''),
      kind: z.enum(['public', 'private']).default('public'),
      voice: z.boolean().default(false),
    }),
    withChannel,
  ),
  /** Updating and deleting are for the channel's creator, admins and the owner, if they see it. */
  'channel.update': method(
    inChannel.extend({
      name: name.optional(),
      description: description.optional(),
      polls_enabled: z.boolean().optional(),
    }),
    withChannel,
  ),
  'channel.delete': method(inChannel, empty),
  'channel.join': method(inChannel, withChannel),
  /** Any member of a channel or a group adds another person. */
  'channel.invite': method(member, withChannel),
  /** A private channel or a group goes with its last member. */
  'channel.leave': method(inChannel, empty),
  /** Moves the caller's read marker, forwards only. */
  'channel.mark_read': method(inChannel.extend({ seq: z.int().min(0) }), empty),
  'channel.set_alerts': method(inChannel.extend(alerts.partial().shape), empty),
  'dm.open': method(z.object({ user_id: id }), withChannel),
}

export const channelEvents = {
  /** These five go to everyone who can see the channel. */
  'channel.created': withChannel,
  'channel.updated': withChannel,
  'channel.deleted': inChannel,
  'channel.member_added': member,
  'channel.member_removed': member,

  /** These four go to the devices of one user. A newcomer starts with nothing unread. */
  'channel.joined': z.object({ channel, membership }),
  'channel.left': inChannel,
  /** Also sent when a deletion lowers the counts. */
  'channel.read': readMarker,
  'channel.alerts_set': inChannel.extend(alerts.shape),
}
