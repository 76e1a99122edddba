import { z } from 'zod'
import type { Reply } from '../../../protocol/contract'
import { ParlorError } from '../../../protocol/errors'
import type { Message } from '../../../protocol/messages'

/** The server's hits in encrypted conversations are of no use, and there may be any number. */
const SERVER_PAGES = 4

const position = z.object({ created_at: z.number(), channel_id: z.string(), seq: z.int() })

const bookmark = z.object({
  /** The last local hit that was given. */
  local: position.nullable(),
  /** The server's page to go on with, and the last hit taken from it. Null once it has no more. */
  server: z.object({ after: z.string().nullable(), taken: position.nullable() }).nullable(),
})

export type Position = z.infer<typeof position>
export type Bookmark = z.infer<typeof bookmark>

export interface Sources {
  /** The next local hits, newest first: more than a page, if there are that many. */
  local: Message[]
  /** Null if the server is not to be asked, or out of reach. */
  askServer(after: string | null): Promise<Reply<'message.search'> | null>
  isLocal(message: Message): boolean
}

export function newestFirst(one: Position, other: Position): number {
  if (one.created_at !== other.created_at) return other.created_at - one.created_at
  if (one.channel_id !== other.channel_id) return one.channel_id < other.channel_id ? -1 : 1
  return other.seq - one.seq
}

export function isBookmark(after: string | null | undefined): after is string {
  return after?.startsWith('{') ?? false
}

export function readBookmark(after: string | null | undefined): Bookmark {
  if (!isBookmark(after)) return { local: null, server: { after: after ?? null, taken: null } }
  try {
    return bookmark.parse(JSON.parse(after))
  } catch {
    throw new ParlorError('invalid_request', 'after: expected the “next” of an earlier page', {
      field: 'after',
    })
  }
}

function positionOf({ created_at, channel_id, seq }: Position): Position {
  return { created_at, channel_id, seq }
}

/** The server's bookmarks lead only to the start of a page, which may have changed meanwhile. */
function following(page: Message[], taken: Position | null): Message[] {
  if (!taken) return [...page]
  const index = page.findIndex((one) => newestFirst(one, taken) === 0)
  if (index >= 0) return page.slice(index + 1)
  return page.filter(({ created_at }) => created_at < taken.created_at)
}

/** One page of the device's hits and the server's, newest first. */
export async function mergePage(
  sources: Sources,
  start: Bookmark,
  limit: number,
): Promise<{ messages: Message[]; next: string | null }> {
  const local = [...sources.local]
  const at = { ...start }
  const messages: Message[] = []
  let remote: Message[] = []
  let beyond: string | null = null
  let asked = 0

  function turnPage(taken: Position | null): void {
    at.server = beyond === null ? null : { after: beyond, taken }
  }

  while (messages.length < limit) {
    if (remote.length === 0 && at.server) {
      if (asked++ === SERVER_PAGES) break
      const page = await sources.askServer(at.server.after)
      const { taken } = at.server
      const reached = taken && page?.messages.some((one) => newestFirst(one, taken) === 0)
      remote = following(page?.messages ?? [], taken)
      beyond = page?.next ?? null
      if (remote.length === 0) turnPage(reached ? null : taken)
      continue
    }
    const [ours, theirs] = [local[0], remote[0]]
    if (theirs && at.server && (!ours || theirs.created_at > ours.created_at)) {
      remote.shift()
      if (!sources.isLocal(theirs)) messages.push(theirs)
      if (remote.length === 0) turnPage(null)
      else at.server = { after: at.server.after, taken: positionOf(theirs) }
    } else if (ours) {
      local.shift()
      messages.push(ours)
      at.local = positionOf(ours)
    } else break
  }
  return { messages, next: local.length > 0 || at.server ? JSON.stringify(at) : null }
}
