import type { Channel } from '../../protocol/channels'
import { fold } from '../../protocol/text/fold'
import type { Session } from './session'

interface Index {
  names: Map<string, string>
  ids: Map<string, string>
}

const RENAMING = /^channel\.(created|updated|deleted|joined|left)$/

/** For protocols that know a channel by its name alone. No two channels get the same one. */
export class ChannelNames {
  private index: Index | null = null

  /** For a session that follows events. `spell` makes a name fit for the protocol. */
  constructor(
    private readonly session: Session,
    private readonly spell: (name: string) => string = (name) => name,
  ) {
    session.watch(({ type }) => {
      if (RENAMING.test(type)) this.index = null
    })
  }

  /** Undefined for a direct conversation, a group, or a channel that is gone. */
  of(channelId: string): string | undefined {
    return this.indexed().names.get(channelId)
  }

  find(name: string): Channel | undefined {
    const id = this.indexed().ids.get(fold(name).replace(/^#/, ''))
    return this.session.mirror.channels.get(id ?? '')
  }

  private indexed(): Index {
    if (this.index) return this.index
    const index: Index = { names: new Map(), ids: new Map() }
    // The oldest keeps its name, so that nobody draws another channel's messages by making a twin.
    const rooms = this.session.mirror.rooms().sort((a, b) => a.created_at - b.created_at)
    for (const { id, name: given } of rooms) {
      let name = this.spell(given)
      while (index.ids.has(fold(name))) name += `-${id.slice(-4)}`
      index.names.set(id, name)
      index.ids.set(fold(name), id)
    }
    return (this.index = index)
  }
}
