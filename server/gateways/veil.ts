import type { Channel } from '../../protocol/channels'
import type { ServerEvent } from '../../protocol/contract'
import type { Snapshot } from '../../protocol/sync'
import { channelOf } from '../dispatch/token-events'

// `may` refuses a gateway every request about an encrypted conversation. Snapshots and events go by
// membership, so these two hold them to the channels that it has let through.

export function veilSnapshot(snapshot: Snapshot): Snapshot {
  const channels = snapshot.channels.filter(({ encrypted_seq }) => encrypted_seq === undefined)
  const ids = new Set(channels.map(({ id }) => id))
  const shown = ({ channel_id }: { channel_id: string }): boolean => ids.has(channel_id)
  return {
    ...snapshot,
    channels,
    memberships: snapshot.memberships.filter(shown),
    threads: snapshot.threads.filter(shown),
    polls: snapshot.polls.filter(shown),
    rooms: snapshot.rooms.filter(shown),
    questions: snapshot.questions?.filter(shown),
    messages: snapshot.messages.filter(shown),
  }
}

/** A conversation that is encrypted from now on looks as if it was deleted. */
export function veilEvent(event: ServerEvent, known: Map<string, Channel>): ServerEvent | null {
  const channel_id = channelOf(event)
  if (channel_id === undefined) return event
  const { channel } = event.payload as { channel?: Channel }
  if (!channel) return known.has(channel_id) ? event : null
  if (channel.encrypted_seq === undefined) return event
  return known.has(channel_id) ? { type: 'channel.deleted', payload: { channel_id } } : null
}
