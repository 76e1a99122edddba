import { z } from 'zod'
import { ParlorError } from '../../../protocol/errors'
import { limits } from '../../../protocol/limits'
import { fold } from '../../../protocol/text/fold'
import { validate } from '../../../protocol/validate'
import type { WebReply, WebRequest } from '../web'
import type { Broker } from './broker'
import type { Line } from './wire'

const joining = z.object({ username: z.string() })
const sending = z.object({ content: z.string(), to: z.string().nullish() })

/** An id that is unknown, or too old, gives all. */
function since(lines: Line[], id: string | null): Line[] {
  const known = lines.find((line) => line.id === id)
  if (!known) return lines
  // After a restart, earlier private messages are numbered anew.
  return lines.filter(({ seq, type, ts }) => seq > known.seq && (type !== 'dm' || ts >= known.ts))
}

/** A position is an id, a number, or `room:number`. */
function seqAt(lines: Line[], position: string | null): number | undefined {
  const digits = /^(?:.*:)?(\d+)$/.exec(position ?? '')?.[1]
  return digits ? Number(digits) : lines.find(({ id }) => id === position)?.seq
}

function search(lines: Line[], query: URLSearchParams): Line[] {
  const [user, content, mention] = ['user', 'content', 'mention'].map((key) =>
    fold(query.get(key) ?? ''),
  )
  const after = seqAt(lines, query.get('since')) ?? 0
  const before = seqAt(lines, query.get('before')) ?? Infinity
  const found = lines.filter((line) => {
    const text = 'content' in line && (content || mention) ? fold(line.content) : ''
    if (line.seq <= after || line.seq >= before) return false
    if (line.type === 'dm' && query.get('public') === 'true') return false
    if (user && fold(line.user) !== user) return false
    return text.includes(content ?? '') && (!mention || text.includes(`@${mention}`))
  })
  if (query.get('asc') !== 'true') found.reverse()
  return found.slice(0, Math.max(0, Number(query.get('n'))) || undefined)
}

export async function serveHttp(broker: Broker, request: WebRequest): Promise<WebReply | null> {
  const { method, path, query, bearer, session } = request
  const [api, room = '', verb = ''] = path
  if (api !== 'api' || path.length > 3) return null
  const route = `${method} ${verb || `/${room}`}`
  if (route === 'GET /health') return { json: { status: 'ok', rooms: await broker.rooms() } }
  if (route === 'GET /rooms') return { json: { rooms: await broker.rooms() } }
  if (route === 'POST join') {
    await broker.requireOpen(room)
    return { json: await broker.join(session, validate(joining, await request.json()).username) }
  }
  if (!['POST send', 'GET poll', 'GET query'].includes(route)) return null

  if (!bearer)
    throw new ParlorError('unauthenticated', 'Send your token as “Authorization: Bearer”.')
  await broker.identify(session, { token: bearer })
  await session.look()
  const visit = await broker.visit(session, room)
  if (verb === 'send') {
    const { content, to } = validate(sending, await request.json())
    return {
      json: await visit.post(to ? { type: 'dm', to, content } : { type: 'message', content }),
    }
  }
  const lines = await visit.history(limits.history_page)
  return {
    json: { messages: verb === 'poll' ? since(lines, query.get('since')) : search(lines, query) },
  }
}
