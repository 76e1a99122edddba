import { z } from 'zod'
import { parseJson } from '../../../protocol/envelope'
import { ParlorError, type Failure } from '../../../protocol/errors'
import { validate } from '../../../protocol/validate'
import { frameTooLong, type Framer } from '../framing'

/** The real client reads this much at once, and takes each read for one whole message. */
const LIST_BYTES = 4096
const MESSAGE_BYTES = 1024

const MOST_IN_BATCH = 50
const WITH_PAYLOAD = /^(HOST|MESSAGE)$/
const LONGEST_COMMAND = 32

/**
 * Nothing ends a request but the end of its JSON, so this follows brackets and strings.
 * An empty frame says that a read has ended within a request.
 */
export class RequestFramer implements Framer {
  private state: 'between' | 'command' | 'awaiting' | 'payload' | 'string' | 'escape' = 'between'
  private depth = 0
  /** One character for each byte. */
  private held = '';

  *push(chunk: Buffer, most: () => number): Iterable<Buffer> {
    for (const character of chunk.toString('latin1')) {
      // Later clients end each request with a backslash.
      if (this.state === 'between' && /[\s\\]/.test(character)) continue
      this.held += character
      if (this.held.length > LONGEST_COMMAND && this.held.length > most())
        throw frameTooLong(most())
      if (this.completes(character)) yield this.take()
    }
    if (this.held) yield Buffer.alloc(0)
  }

  end(): Iterable<Buffer> {
    return this.held ? [this.take()] : []
  }

  private completes(character: string): boolean {
    switch (this.state) {
      case 'between':
      case 'command':
        this.state = 'command'
        if (character !== '\n') return false
        this.state = 'awaiting'
        return !WITH_PAYLOAD.test(this.held.trim())
      case 'awaiting':
        if (/\s/.test(character)) return false
        if (!'{['.includes(character))
          throw new ParlorError('malformed', 'The payload has to be a JSON object.')
        this.state = 'payload'
        this.depth = 1
        return false
      case 'payload':
        if (character === '"') this.state = 'string'
        else if ('{['.includes(character)) this.depth++
        else if ('}]'.includes(character)) this.depth--
        return this.depth === 0
      case 'string':
        if (character === '\\') this.state = 'escape'
        else if (character === '"') this.state = 'payload'
        return false
      case 'escape':
        this.state = 'string'
        return false
    }
  }

  private take(): Buffer {
    const frame = Buffer.from(this.held, 'latin1')
    this.held = ''
    this.state = 'between'
    return frame
  }
}

const hosting = z.object({
  channel_name: z.string(),
  peer_server_ip: z.string(),
  peer_server_port: z.union([z.int(), z.string().regex(/^\d+$/).transform(Number)]),
})

const saying = z.object({
  username: z.string(),
  message_content: z.string(),
  channel_name: z.string().optional(),
})

export type Hosting = z.output<typeof hosting>
export type Saying = z.output<typeof saying>
export type Request =
  | { command: 'LIST' }
  | { command: 'HOST'; items: Hosting[] }
  | { command: 'MESSAGE'; items: Saying[] }

/** Later clients wrap a payload in an array. */
function itemsOf<Schema extends z.ZodType>(schema: Schema, payload: string): z.output<Schema>[] {
  const items = [parseJson(payload)].flat()
  if (items.length === 0 || items.length > MOST_IN_BATCH)
    throw new ParlorError('invalid_request', `A payload holds 1 to ${MOST_IN_BATCH} objects.`)
  return items.map((item) => {
    const [field] = schema.safeParse(item).error?.issues[0]?.path ?? []
    if (typeof field === 'string' && !(field in (item as object)))
      throw new ParlorError('invalid_request', `Missing required field '${field}'`)
    return validate(schema, item)
  })
}

export function parseRequest(text: string): Request {
  const [line = ''] = text.split('\n', 1)
  const command = line.trim()
  const payload = text.slice(line.length)
  if (command === 'LIST') return { command }
  if (command === 'HOST') return { command, items: itemsOf(hosting, payload) }
  if (command === 'MESSAGE') return { command, items: itemsOf(saying, payload) }
  throw new ParlorError('unknown_method', 'The commands are LIST, HOST and MESSAGE.')
}

export function format(head: string, payload: object): string {
  return `${head}\r\n${JSON.stringify(payload)}`
}

const TITLES: Record<string, string> = {
  malformed: 'Invalid payload',
  invalid_request: 'Invalid payload',
  unknown_method: 'Unknown command',
  not_found: 'Channel not found',
  name_taken: 'Name taken',
  rate_limited: 'Too many requests',
  limit_exceeded: 'Limit exceeded',
}

export function formatFailure({ code, message: details }: Failure): string {
  if (code === 'internal' || code === 'unavailable')
    return format('SERVER_ERROR', { error: 'Server failure', details })
  return format('REQUEST_ERROR', { error: TITLES[code] ?? 'Not allowed', details })
}

function sizeOf(value: unknown): number {
  return Buffer.byteLength(JSON.stringify(value))
}

/** The first of these items, as many as the real client can read as one list. */
export function fitting<Item>(head: string, items: Item[]): Item[] {
  let room = LIST_BYTES - format(head, []).length
  return items.filter((item) => (room -= sizeOf(item) + 1) >= 0)
}

export interface Said {
  username: string
  message_content: string
  time: string
}

/** A long text becomes several messages, each of which the real client can read. */
export function inPieces(said: Said): Said[] {
  const empty = { ...said, message_content: '' }
  const most = MESSAGE_BYTES - Buffer.byteLength(format('MESSAGE', empty))
  let piece = { ...empty }
  let room = most
  const pieces = [piece]
  for (const character of said.message_content) {
    const size = sizeOf(character) - 2
    if (size > room) {
      pieces.push((piece = { ...empty }))
      room = most
    }
    piece.message_content += character
    room -= size
  }
  return pieces
}
