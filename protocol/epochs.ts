import { z } from 'zod'
import { inChannel, withChannel } from './channels'
import { boundedList, compact, empty, id } from './fields'
import { method } from './method'

/** One state of a conversation's MLS group. Its messages are sealed under a key exported from it. */
const epoch = z.object({
  /** Who it is for, signed by the device that made it. Its fingerprint is the epoch's id. */
  charter: compact('A charter', 'charter_characters'),
  /** An MLS commit upon the epoch before. Null where a device founded the group afresh. */
  commit: compact('A commit', 'handover_characters').nullable(),
  /** Listed only to the users whose devices it adds. */
  welcome: compact('A welcome', 'handover_characters').nullable(),
})

const roster = z.object({
  /** Changes with the members, their identities, their devices and their recovery keys. */
  roster_id: id,
  epoch_id: id.nullable(),
  /** Whether that epoch was made for this roster. Until one is, nothing can be sent. */
  current: z.boolean(),
  people: z.array(
    z.object({
      user_id: id,
      identity: z.string().nullable(),
      recovery: z.string().nullable(),
      certificates: z.array(z.string()),
    }),
  ),
})

export type Epoch = z.infer<typeof epoch>
export type Roster = z.infer<typeof roster>

const userIds = boundedList(id, 'The number of people in a group', 'group_members')
/** With `add_user_id`, as it would be with that person in the group. */
const growing = inChannel.extend({ add_user_id: id.optional() })
const epochIds = boundedList(id, 'The number of epochs', 'epoch_keys_page')
const wantedIds = boundedList(id, 'The number of epochs', 'wanted_epochs')
/** An epoch's key, sealed for one holder. */
const box = compact('A sealed key', 'key_characters')
const boxes = z.array(z.object({ epoch_id: id, box }))

/** For the members of an encrypted conversation. The server orders epochs, and can open none. */
export const epochMethods = {
  /**
   * For any member of a direct conversation or a group in which everyone has an identity. For good.
   * Turns questions off.
   */
  'channel.encrypt': method(inChannel, withChannel),
  /** Those after one, oldest first. If the server does not know that one, from the first. */
  'epoch.list': method(
    inChannel.extend({ after: id.nullable() }),
    z.object({ epochs: z.array(epoch), more: z.boolean(), member_ids: z.array(id) }),
  ),
  /**
   * Who is to read the next message. With `add_user_id`, as it would be with that person in the
   * group.
   */
  'epoch.roster': method(growing, roster),
  /** Uses up a key package of each device. One that is gone is left out. */
  'epoch.claim': method(
    growing.extend({
      holder_ids: boundedList(
        id,
        'The number of devices in an encrypted conversation',
        'encrypted_devices',
      ),
    }),
    z.object({ packages: z.record(z.string(), z.string()) }),
  ),
  /**
   * Fails with `stale_epoch` unless `previous` and `roster_id` are the latest. It is also how a
   * person is added to an encrypted group. The caller’s device must have signed the charter. Fails
   * with `limit_exceeded`, as `epoch.claim` does, if the roster is beyond `encrypted_devices`.
   */
  'epoch.commit': method(
    growing.extend({
      ...epoch.shape,
      previous: id.nullable(),
      roster_id: id,
      welcomed_ids: userIds,
      /** For the members' recovery keys. */
      escrow: boundedList(z.object({ holder_id: id, box }), 'The number of keys', 'group_members'),
    }),
    withChannel,
  ),
  /**
   * Replaces the list of keys that this device lacks. What was sent for `refused` did not fit.
   * Whoever sent it is not asked again.
   */
  'epoch.want': method(inChannel.extend({ epoch_ids: wantedIds, refused: wantedIds }), empty),
  /** What the other devices lack. Whether they may have it is for the caller to judge. */
  'epoch.wants': method(
    inChannel,
    z.object({ wants: z.array(z.object({ certificate: z.string(), epoch_ids: z.array(id) })) }),
  ),
  /** With a device that wants them, or with the caller's own recovery key. */
  'epoch.share': method(
    inChannel.extend({
      holder_id: id,
      keys: boundedList(boxes.element, 'The number of keys', 'epoch_keys_page'),
    }),
    empty,
  ),
  /** Those of them that wait for this device, or for the user's recovery key. */
  'epoch.keys': method(
    inChannel.extend({ holder: z.enum(['device', 'recovery']), epoch_ids: epochIds }),
    z.object({ keys: boxes }),
  ),
}

export const epochEvents = {
  /** To the members. */
  'epoch.created': inChannel.extend({ epoch_id: id }),
  /** To the members: `epoch.wants` has news. */
  'epoch.wanted': inChannel,
  /** To the user whose device wanted them. */
  'epoch.shared': inChannel.extend({ holder_id: id }),
}
