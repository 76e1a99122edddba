import { z } from 'zod'
import { inChannel } from './channels'
import { boundedList, boundedText, empty, id } from './fields'
import { message, messageMethods } from './messages'
import { method } from './method'

/** The `text` of a message that stands for a parcel. */
export const PARCEL_TEXT = 'Encrypted in Tick Talk. Only a Tick Talk app can show it.'

const key = boundedText('A key', 'key_characters')

/** One of the two. Either is stored unread, and goes with its message. */
const contents = z.object({
  contents: boundedText('Encrypted content', 'sealed_characters').optional(),
  /** For more than that: an upload, which takes `attach` and counts towards the sender's quota. */
  file_id: id.optional(),
})

const parcel = contents.extend({ message_id: id })

export type Parcel = z.infer<typeof parcel>

/**
 * A parcel is a message that Tick Talk clients encrypt for each other, with keys of their own. The
 * conversation gets a message that holds none of it.
 */
export const parcelMethods = {
  /** For the members of a group or a direct conversation that Parlor does not encrypt. */
  'parcel.send': method(
    inChannel
      .extend({
        client_id: messageMethods['message.send'].params.shape.client_id,
        reply_to: id.optional(),
        ...contents.shape,
      })
      .refine((sent) => Boolean(sent.contents) !== Boolean(sent.file_id), {
        message: 'A parcel has either contents or a file.',
        path: ['contents'],
      }),
    z.object({ message }),
  ),
  /** For the channel’s members. Leaves out the messages that are no parcels, or were deleted. */
  'parcel.list': method(
    inChannel.extend({ message_ids: boundedList(id, 'A page of parcels', 'parcel_page') }),
    z.object({ parcels: z.array(parcel) }),
  ),
  /** With `direct`. Replaces the caller's keys. The private one comes encrypted by its holder. */
  'parcel.set_keys': method(z.object({ public_key: key, private_key: key }), empty),
  /**
   * Empty where there is none. `private_key` is for its holder alone. A password can be guessed
   * from it, so an API token gets only one that it stored itself.
   */
  'parcel.keys': method(
    z.object({ user_id: id }),
    z.object({ public_key: z.string(), private_key: z.string() }),
  ),
}
