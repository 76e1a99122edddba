import type { Channel } from '../../../protocol/channels'
import { ParlorError } from '../../../protocol/errors'
import type { Participant, Peers, Room } from '../../../protocol/voice'
import type { ChannelNames } from '../channel-names'
import { uuidOf } from '../ids'
import type { Session } from '../session'
import type { Packet } from './wire'

interface Seat {
  channelId: string
  sessionId: string
  peers: Peers
}

function isMuted({ muted, deafened, silenced }: Participant): boolean {
  return muted || deafened || silenced
}

/** Who is in each voice channel, as far as one client has been told, and its own seat. */
export class Voice {
  private readonly rooms = new Map<string, Participant[]>()
  private seat: Seat | null = null

  constructor(
    private readonly session: Session,
    private readonly names: ChannelNames,
    rooms: Room[],
  ) {
    for (const { channel_id, participants } of rooms) this.rooms.set(channel_id, participants)
  }

  participants(channelId: string, except?: string): object[] {
    const others = (this.rooms.get(channelId) ?? []).filter(({ user_id }) => user_id !== except)
    return others.map((one) => this.describe(one))
  }

  async join({ id: channel_id }: Channel, peer_id: string): Promise<object> {
    const { session } = this
    const { session_id, peers = [] } = await session.request('voice.join', { channel_id, peer_id })
    this.seat = { channelId: channel_id, sessionId: session_id, peers }
    const participants = this.participants(channel_id, session.me.id)
    return { channel: this.names.of(channel_id), participants }
  }

  async leave(): Promise<object> {
    const channel = this.seatedIn()
    await this.session.request('voice.leave', {})
    this.seat = null
    return { channel }
  }

  async mute(muted: boolean): Promise<object> {
    const channel = this.seatedIn()
    await this.session.request('voice.update', { muted })
    return { channel, muted }
  }

  meet(channelId: string, peers: Peers): void {
    // One from before this seat was taken would be out of date.
    const current = peers.some(({ session_id }) => session_id === this.seat?.sessionId)
    if (current && this.seat?.channelId === channelId) this.seat.peers = peers
  }

  unseated(sessionId: string): Packet[] {
    if (this.seat?.sessionId !== sessionId) return []
    const channel = this.seatedIn()
    this.seat = null
    return [{ cmd: 'voice_leave', channel }]
  }

  forget(channelId: string): void {
    this.rooms.delete(channelId)
  }

  changed({ channel_id, participants }: Room): Packet[] {
    const before = this.rooms.get(channel_id) ?? []
    if (participants.length > 0) this.rooms.set(channel_id, participants)
    else this.forget(channel_id)
    const channel = this.names.of(channel_id)
    if (channel === undefined) return []
    const among = (all: Participant[], { session_id }: Participant): Participant | undefined =>
      all.find((one) => one.session_id === session_id)

    const packets: Packet[] = []
    for (const one of before) {
      if (among(participants, one)) continue
      const username = this.session.mirror.nameOf(one.user_id)
      packets.push({ cmd: 'voice_user_left', channel, username, global: true })
    }
    for (const one of participants) {
      const earlier = among(before, one)
      if (earlier && isMuted(earlier) === isMuted(one)) continue
      const cmd = earlier ? 'voice_user_updated' : 'voice_user_joined'
      packets.push({ cmd, channel, user: this.describe(one), global: true })
    }
    return packets
  }

  private seatedIn(): string | undefined {
    if (this.seat) return this.names.of(this.seat.channelId)
    throw new ParlorError('conflict', 'You are not in a voice channel.')
  }

  private describe(one: Participant): object {
    return {
      id: uuidOf(one.user_id),
      username: this.session.mirror.nameOf(one.user_id),
      peer_id: this.seat?.peers.find(({ session_id }) => session_id === one.session_id)?.peer_id,
      muted: isMuted(one),
    }
  }
}
