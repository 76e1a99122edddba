import { ParlorError } from '../../protocol/errors'
import type { Permission } from '../../protocol/text/permissions'
import { prepared } from '../store/prepared'
import type { ChannelRow, Db } from '../store/tables'
import { allows, requirePermission, type Actor } from './actor'
import { noSuchChannel } from './refusals'

/** Who may call a method. `grant` throws, or gives the handler what it looked up on the way. */
export type Rule<Params, Grant> =
  | { public: true }
  | {
      public: false
      /** `grant` demands a permission, so an API token that holds it may call the method. */
      covered?: true
      grant: (db: Db, actor: Actor, params: Params) => Promise<Grant>
    }

interface Acting {
  actor: Actor
}

export interface InChannel extends Acting {
  channel: ChannelRow
  /** Null if the actor is not a member. */
  readSeq: number | null
}

type ActorRule = Extract<Rule<unknown, Acting>, { public: false }>
type ChannelRule = Extract<Rule<{ channel_id: string }, InChannel>, { public: false }>

const channelWithMarker = prepared((db, { id, userId }: { id: string; userId: string }) =>
  db
    .selectFrom('channels')
    .leftJoin('members', (join) =>
      join.onRef('channel_id', '=', 'channels.id').on('user_id', '=', userId),
    )
    .selectAll('channels')
    .select('read_seq')
    .where('id', '=', id),
)

async function findChannel(db: Db, actor: Actor, id: string): Promise<InChannel | null> {
  const [channel] = await channelWithMarker(db, { id, userId: actor.id })
  return channel ? { actor, channel, readSeq: channel.read_seq } : null
}

/** A hidden channel must look like one that does not exist, whatever the actor's role. */
function isSeen({ actor, channel, readSeq }: InChannel): boolean {
  return (channel.kind === 'public' || readSeq !== null) && allows(actor, 'view', channel)
}

export async function requireSeen(db: Db, actor: Actor, id: string): Promise<InChannel> {
  const found = await findChannel(db, actor, id)
  if (found && isSeen(found)) return found
  throw noSuchChannel()
}

/** A token can act in a channel that it may not read. Its permission to act is asked apart. */
function isReached(found: InChannel): boolean {
  const { actor } = found
  if (!actor.scope) return isSeen(found)
  return isSeen({ ...found, actor: { ...actor, scope: { ...actor.scope, permissions: ['view'] } } })
}

/** Null unless the actor is a member: to others, whatever is in a channel does not exist. */
export async function findJoined(db: Db, actor: Actor, id: string): Promise<InChannel | null> {
  const found = await findChannel(db, actor, id)
  return found && found.readSeq !== null && isSeen(found) ? found : null
}

/** As `findJoined`, but the channel's audience counts too. For polls and questions only. */
export function findAttended(db: Db, actor: Actor, id: string): Promise<InChannel | null> {
  return actor.confined_to === id ? findChannel(db, actor, id) : findJoined(db, actor, id)
}

function actorRule(check: (actor: Actor) => void): ActorRule {
  return {
    public: false,
    grant: (_db, actor) =>
      new Promise((resolve) => {
        check(actor)
        resolve({ actor })
      }),
  }
}

function channelRule(check: (found: InChannel) => void, audience = false): ChannelRule {
  return {
    public: false,
    async grant(db, actor, { channel_id }) {
      const attending = audience && actor.confined_to === channel_id
      const found = await findChannel(db, actor, channel_id)
      if (!found || !(attending || isReached(found))) throw noSuchChannel()
      check(found)
      return found
    },
  }
}

function requireMember({ actor, readSeq }: InChannel): void {
  if (readSeq === null && !actor.confined_to)
    throw new ParlorError('forbidden', 'Join the channel first.')
}

function covered<Closed extends ActorRule | ChannelRule>(rule: Closed): Closed {
  return { ...rule, covered: true }
}

export const anyone: Rule<unknown, object> = { public: true }

/** An audience too, which every other rule but `channelAttendees` shuts out. */
export const anyAccount = actorRule(() => undefined)

export const signedIn = actorRule(({ confined_to }) => {
  if (confined_to)
    throw new ParlorError('forbidden', 'Your invite is for polls and questions only.')
})

export const owner = actorRule(({ role }) => {
  if (role !== 'owner') throw new ParlorError('forbidden', 'Only the owner can do that.')
})

/** Whoever has one of these on the whole server. */
export function permitted(first: Permission, ...others: Permission[]): Rule<unknown, Acting> {
  return covered(
    actorRule((actor) => {
      if (!others.some((permission) => allows(actor, permission))) requirePermission(actor, first)
    }),
  )
}

export const channelViewers = channelRule(() => undefined)

export const channelMembers = channelRule(requireMember)

/** Members and the audience. */
export const channelAttendees = channelRule(requireMember, true)

export function viewersWho(permission: Permission): ChannelRule {
  return covered(channelRule(({ actor, channel }) => requirePermission(actor, permission, channel)))
}

export function membersWho(permission: Permission): ChannelRule {
  return covered(
    channelRule((found) => {
      requireMember(found)
      requirePermission(found.actor, permission, found.channel)
    }),
  )
}
