import { ParlorError } from '../../protocol/errors'
import type { Role } from '../../protocol/users'
import type { ChannelRow, Db } from '../store/tables'
import type { Identity } from './caller'

export interface Actor {
  id: string
  deviceId: string
  username: string
  role: Role
}

/** Who may call a method. `grant` throws, or gives the handler what it looked up on the way. */
export type Rule<Params, Grant> =
  | { public: true }
  | { public: false; grant: (db: Db, actor: Actor, params: Params) => Promise<Grant> }

interface Acting {
  actor: Actor
}

export interface InChannel extends Acting {
  channel: ChannelRow
  /** Null if the actor is not a member. */
  readSeq: number | null
}

export function signInFirst(): ParlorError {
  return new ParlorError('unauthenticated', 'Sign in first.')
}

/** Read afresh for each request, so that a revoked token or a changed role counts at once. */
export async function findActor(db: Db, identity: Identity | null): Promise<Actor> {
  const actor =
    identity &&
    (await db
      .selectFrom('devices')
      .innerJoin('users', 'users.id', 'devices.user_id')
      .select(['users.id', 'devices.id as deviceId', 'username', 'role'])
      .where('devices.id', '=', identity.deviceId)
      .executeTakeFirst())
  if (!actor) throw signInFirst()
  return actor
}

function isAdmin({ role }: Pick<Actor, 'role'>): boolean {
  return role === 'owner' || role === 'admin'
}

/** Whether someone who sees a channel may change it, and moderate in it. */
export function mayKeep(
  user: Pick<Actor, 'id' | 'role'>,
  { created_by }: Pick<ChannelRow, 'created_by'>,
): boolean {
  return isAdmin(user) || created_by === user.id
}

async function findChannel(db: Db, actor: Actor, id: string): Promise<InChannel | null> {
  const channel = await db
    .selectFrom('channels')
    .leftJoin('members', (join) =>
      join.onRef('channel_id', '=', 'channels.id').on('user_id', '=', actor.id),
    )
    .selectAll('channels')
    .select('read_seq')
    .where('id', '=', id)
    .executeTakeFirst()
  return channel ? { actor, channel, readSeq: channel.read_seq } : null
}

/** Null unless the actor is a member: to others, whatever is in a channel does not exist. */
export async function findJoined(db: Db, actor: Actor, id: string): Promise<InChannel | null> {
  const found = await findChannel(db, actor, id)
  return found?.readSeq === null ? null : found
}

function actorRule(allowed: (actor: Actor) => boolean, refusal = ''): Rule<unknown, Acting> {
  return {
    public: false,
    grant: (_db, actor) =>
      allowed(actor)
        ? Promise.resolve({ actor })
        : Promise.reject(new ParlorError('forbidden', refusal)),
  }
}

function channelRule(
  allowed: (found: InChannel) => boolean,
  refusal = '',
): Rule<{ channel_id: string }, InChannel> {
  return {
    public: false,
    async grant(db, actor, { channel_id }) {
      const found = await findChannel(db, actor, channel_id)
      // A hidden channel must look like one that does not exist, whatever the actor's role.
      if (!found || (found.channel.kind !== 'public' && found.readSeq === null)) {
        throw new ParlorError('not_found', 'That channel does not exist, or you are not in it.', {
          field: 'channel_id',
        })
      }
      if (!allowed(found)) throw new ParlorError('forbidden', refusal)
      return found
    },
  }
}

export const anyone: Rule<unknown, object> = { public: true }
export const signedIn = actorRule(() => true)
export const admins = actorRule(isAdmin, 'Only the owner and admins can do that.')
export const owner = actorRule(({ role }) => role === 'owner', 'Only the owner can do that.')

export const channelViewers = channelRule(() => true)
export const channelMembers = channelRule(
  ({ readSeq }) => readSeq !== null,
  'Join the channel first.',
)
export const channelKeepers = channelRule(
  ({ actor, channel }) => mayKeep(actor, channel),
  'Only the channel’s creator, an admin or the owner can do that.',
)
