import { z } from 'zod'
import { inChannel } from './channels'
import { empty, id, label } from './fields'
import { method } from './method'

export const category = z.object({ id, name: z.string() })

export type Category = z.infer<typeof category>

const name = label('A category’s name')
const inCategory = z.object({ category_id: id })
/** The one to stand before, or null to stand last. */
const before = z.object({ before_id: id.nullable() })

/** The order is the same for everyone, so all of these take `manage_channels` on the whole server. */
export const categoryMethods = {
  /** With `manage_channels`. */
  'category.create': method(z.object({ name }), z.object({ category })),
  /** With `manage_channels`. */
  'category.rename': method(inCategory.extend({ name }), empty),
  /** With `manage_channels`. A `before_id` of null is last. */
  'category.move': method(inCategory.extend(before.shape), empty),
  /** With `manage_channels`. Its channels stay, without a category. */
  'category.delete': method(inCategory, empty),
  /** With `manage_channels`. `category_id` and `before_id` may be null. */
  'channel.move': method(inChannel.extend({ category_id: id.nullable(), ...before.shape }), empty),
}

export const categoryEvents = {
  /** To everyone. All of them, in order. */
  'categories.changed': z.object({ categories: z.array(category) }),
}
