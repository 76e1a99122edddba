import { z } from 'zod'
import { description, inChannel, member, withChannel } from './channels'
import { boundedList, id, label } from './fields'
import { method } from './method'

const name = label('A group name')

/** A group is a channel of kind `group`: `channel.invite` adds to it and `channel.leave` leaves. */
export const groupMethods = {
  /** With `direct`. The caller is a member too. */
  'group.create': method(
    z.object({
      user_ids: boundedList(id, 'The number of people in a group', 'group_members'),
      name,
      description: description.default(''),
      encrypted: z.boolean().optional(),
    }),
    withChannel,
  ),
  /**
   * For members, with `send`. `picture_id` is an unused upload of the caller’s, and takes `attach`.
   */
  'group.update': method(
    inChannel.extend({
      name: name.optional(),
      description: description.optional(),
      picture_id: id.nullish(),
    }),
    withChannel,
  ),
  /** With `manage_people`: for a lower rank, or for anyone if the caller made the group or is an admin. */
  'group.remove': method(member, withChannel),
  /** For members, with `send`. Names any member. `null` takes the nickname away. */
  'group.nickname': method(
    member.extend({ nickname: label('A nickname').nullable() }),
    withChannel,
  ),
}
