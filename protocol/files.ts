import { z } from 'zod'
import { boundedText, empty, id } from './fields'
import { method } from './method'

/** What the sender says of a file. The server stores it unread. */
export const fileDescription = z.object({
  /** Any name at all. Whoever writes it to a disk or a header makes it safe there. */
  name: boundedText('A file name', 'file_name_characters').refine((name) => name !== '', {
    message: 'A file needs a name.',
  }),
  /** A media type. Only those that `kindOfFile` knows are ever served as what they claim to be. */
  type: z.string().max(200),
  /** Of a picture or a video as it is shown, so that its place is known before it loads. */
  width: z.int().min(1).max(1_000_000).optional(),
  height: z.int().min(1).max(1_000_000).optional(),
  duration_ms: z.int().min(0).optional(),
  /** Recorded in the app. */
  voice: z.boolean().optional(),
})

const newFile = fileDescription.extend({
  size: z.int().min(0),
  /** Encrypted by its sender. Its real description travels in its message's envelope. */
  sealed: z.literal(true).optional(),
  /** A small picture of it, made by the sender: another upload, which shares this one's fate. */
  preview_id: id.optional(),
})

export const file = newFile.extend({ id })

export type FileDescription = z.infer<typeof fileDescription>
export type StoredFile = z.infer<typeof file>

const inFile = z.object({ file_id: id })

/**
 * The bytes travel by HTTP with a Bearer token: `PUT FILES_PATH/<id>` once, with exactly `size`
 * bytes, and `GET` with ranges. Both answer failures with an error envelope. A failed `PUT` can be
 * repeated.
 */
export const fileMethods = {
  /**
   * With `attach` or, for a picture, `edit_profile`. Reserves room within `upload_bytes` and
   * `quota_bytes`, before a byte is sent.
   */
  'file.create': method(newFile, z.object({ file })),
  /**
   * For whoever may download it: members of its message's channel or of its group, anyone for a
   * profile picture, and only its uploader while it is unused. `complete` once its bytes are in.
   */
  'file.get': method(inFile, z.object({ file, complete: z.boolean() })),
  /** Gives up an unused upload. One that is in use goes with its message or picture. */
  'file.delete': method(inFile, empty),
  /** The room that the caller’s files take. */
  'file.usage': method(empty, z.object({ used_bytes: z.number(), quota_bytes: z.number() })),
}
