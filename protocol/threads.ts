import { z } from 'zod'
import { empty, id } from './fields'
import { pageOfHistory, withMessages } from './messages'
import { method } from './method'

/**
 * Where a follower stands in a thread. Its first message's author follows it, and so does whoever
 * replies in it or is named in it, until they leave the channel.
 */
export const threadMarker = z.object({
  thread_id: id,
  channel_id: id,
  root_seq: z.int(),
  read_seq: z.int(),
  /** The `seq` of the latest reply. */
  last_seq: z.int(),
  /** Replies after `read_seq` for which `isNews` holds, up to `unread_count`. */
  unread: z.int(),
  mentions: z.int(),
})

export type ThreadMarker = z.infer<typeof threadMarker>

export const threadMethods = {
  /**
   * For the channel’s members. The latest replies before `before_seq`, oldest first, deleted ones
   * too.
   */
  'thread.list': method(pageOfHistory.extend({ thread_id: id }), withMessages),
  /**
   * For the channel’s members. Forwards only. For someone who does not follow the thread it changes
   * nothing.
   */
  'thread.mark_read': method(z.object({ thread_id: id, seq: z.int().min(0) }), empty),
}

export const threadEvents = {
  /** To a follower whenever their marker changes, ahead of the `message.created` that changed it. */
  'thread.unread': threadMarker,
}
