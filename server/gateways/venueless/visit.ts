import type { z } from 'zod'
import type { Channel } from '../../../protocol/channels'
import type { Poll } from '../../../protocol/polls'
import { validate } from '../../../protocol/validate'
import type { Session } from '../session'
import { calling, DENIALS, fault } from './wire'

/** One connection, once it is authenticated. */
export interface Visit {
  session: Session
  /** The id that the client dialled. */
  world: string
  /** The outside system's token that it came with. */
  jwt: string | undefined
  /** Channels whose polls and reactions it is sent. */
  entered: Set<string>
  /** Channels whose chat it is sent. */
  subscribed: Set<string>
  /** As it was last told. */
  polls: Map<string, Poll>
}

export type Method = (visit: Visit, body: unknown) => unknown

export function taking<Schema extends z.ZodType>(
  schema: Schema,
  run: (visit: Visit, body: z.output<Schema>) => unknown,
): Method {
  return (visit, body) => run(visit, validate(schema, body ?? {}))
}

export function isDirect({ kind }: Channel): boolean {
  return kind === 'dm' || kind === 'group'
}

export function requireRoom({ mirror }: Session, id: string): Channel {
  const room = mirror.channels.get(id)
  if (room) return room
  throw fault('room.unknown', 'There is no such room.')
}

/** In Parlor only members and an audience are told what happens in a channel, so looking in joins it. */
export async function attend(session: Session, id: string): Promise<Channel> {
  const room = requireRoom(session, id)
  if (session.me.confined_to) return room
  return session.enter(room).catch(calling('protocol.denied', ...DENIALS))
}
