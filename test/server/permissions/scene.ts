import type { Params } from '../../../protocol/contract'
import type { Cast } from './cast'
import type { Kind } from './rules'

export type Scene = ReturnType<typeof sceneFor>

/** What a rule has at hand to prepare one call. It does so before the actor's sanction falls. */
export function sceneFor(cast: Cast, kind: Kind) {
  const { server, peer, room } = cast
  const me = kind === 'stranger' || kind === 'audience' ? cast.standIn : cast.actors[kind]
  const endings: (() => Promise<unknown>)[] = []

  /** A plain member who is not connected. */
  const newcomer = async () => ({ user_id: (await server.addUser(cast.name())).id })

  return {
    cast,
    server,
    /** The actor, or a member who stands in for one who can own nothing. */
    me,
    /** As `me`, but an audience is itself. */
    self: kind === 'audience' ? cast.actors.audience : me,
    peer,
    owner: cast.actors.owner,
    room,
    endings,
    name: () => cast.name(),
    afterwards: (ending: () => Promise<unknown>) => void endings.push(ending),
    newcomer,

    /** The actor's own account if it has a password, and otherwise a new one. */
    async account() {
      if (me === cast.standIn || kind === 'guest') return server.addUser(cast.name())
      return { id: me.id, username: me.snapshot.me.username }
    },

    /** A new channel of the peer's, which the actor is not in. */
    async channel(terms: Partial<Params<'channel.create'>> = {}) {
      const { channel } = await peer.request('channel.create', { name: cast.name(), ...terms })
      return { channel_id: channel.id }
    },

    /** A new group of the peer, the actor and a newcomer. */
    async group() {
      const { user_id } = await newcomer()
      const terms = { name: cast.name(), user_ids: [me.id, user_id] }
      return { channel_id: (await peer.request('group.create', terms)).channel.id, user_id }
    },

    async message(author = peer) {
      return { message_id: (await author.say('Hello', room.channel_id)).id }
    },
  }
}
