import type { Channel } from '../../../protocol/channels'
import type { ServerEvent } from '../../../protocol/contract'
import { ParlorError, type Failure } from '../../../protocol/errors'
import type { Announcement } from '../../../protocol/oversight'
import type { Snapshot } from '../../../protocol/sync'
import { signInFirst } from '../../dispatch/refusals'
import type { Kit } from '../kit'
import { explain, type Frame, type Peer, type Talk } from '../peer'
import { CHANGES } from './changes'
import { Feed } from './feed'
import {
  findGroup,
  findRoom,
  requireGroup,
  requireRoom,
  requireSeq,
  requireUser,
  seqOf,
} from './names'
import { sendGroupMessage, sendRoomMessage } from './sending'
import { outlineOf, ownData, userData } from './user-data'
import {
  blockRequest,
  formatPacket,
  loginObject,
  parsePacket,
  readObject,
  readString,
  type Packet,
} from './wire'

const BLOCK = 1000
const ONE_WAY = /^(send(Room|Group)Message|get(Room|Group)MessageBlock)$/
const ABOUT_USER_DATA = /^(channel\.(?!read|alerts_set)|account\.updated|user\.updated)/

/** One connection, with one request in each frame. */
export class TickTalk implements Talk {
  private readonly feed: Feed
  /** The outline of the `UserData` that the client has, as JSON. */
  private told = ''
  private announced = new Set<string>()
  /** By channel, the `seq` after which messages are still to be shown as new. */
  private readonly reached = new Map<string, number>()

  constructor(
    private readonly peer: Peer,
    private readonly kit: Kit,
  ) {
    this.feed = new Feed(peer, kit.limits)
  }

  async receive({ text }: Frame): Promise<void> {
    const packet = parsePacket(text)
    // None of the server's own requests expects an answer.
    if (packet.kind !== 'request') return
    try {
      await this.serve(packet)
    } catch (error) {
      const { message } = explain(error, this.kit.log)
      this.peer.send(formatPacket({ ...packet, kind: 'error', data: message }))
      // A client waits for no answer to these, and its user must learn of the failure.
      if (ONE_WAY.test(packet.name)) this.feed.tell('displayServerMessage', message)
    }
  }

  async event({ type, payload }: ServerEvent): Promise<void> {
    const { session } = this.peer
    if (!session.signedIn) return
    if (type === 'message.created') {
      const { message } = payload
      const channel = session.mirror.channels.get(message.channel_id)
      if (message.seq <= (this.reached.get(message.channel_id) ?? 0)) return
      this.reached.set(message.channel_id, message.seq)
      if (channel) await this.feed.showNew(channel, message)
    } else if (type === 'announcements.changed') this.announce(payload.announcements)
    else if (ABOUT_USER_DATA.test(type)) {
      if (type === 'channel.left' || type === 'channel.deleted')
        this.reached.delete(payload.channel_id)
      if (JSON.stringify(outlineOf(session.mirror)) === this.told) return
      if (await this.peer.drained()) this.feed.tell('updateUserData', await this.ownData())
    }
  }

  refuse({ message }: Failure): void {
    this.peer.send(formatPacket({ kind: 'error', id: '', name: '', data: message }))
  }

  expelled({ message }: Failure): void {
    this.feed.tell('displayServerMessage', message)
  }

  private async serve(packet: Packet): Promise<void> {
    const { name, data } = packet
    const { session } = this.peer
    const { mirror } = session
    if (name === 'login') return this.login(packet)
    if (!session.signedIn) throw signInFirst()
    switch (name) {
      case 'getUserData': {
        const user = requireUser(mirror, readString(data))
        const own = user.id === session.me.id
        return this.answer(packet, await (own ? this.ownData() : userData(this.peer, user)))
      }
      case 'sendRoomMessage':
        return sendRoomMessage(session, data)
      case 'sendGroupMessage':
        return sendGroupMessage(session, data)
      case 'getRoomMessageBlock': {
        const { id, lastMessageID } = readObject(blockRequest, data)
        return this.showBlock(await session.enter(requireRoom(mirror, id)), lastMessageID)
      }
      case 'getGroupMessageBlock': {
        const { id, lastMessageID } = readObject(blockRequest, data)
        return this.showBlock(requireGroup(mirror, id), lastMessageID)
      }
      default:
        if (!Object.hasOwn(CHANGES, name))
          throw new ParlorError('unknown_method', 'This server takes no request of that name.')
        await CHANGES[name]!(session, data)
        return this.answer(packet, await this.ownData())
    }
  }

  private answer(packet: Packet, value: object): void {
    this.peer.send(formatPacket({ ...packet, kind: 'return', data: JSON.stringify(value) }))
  }

  private ownData(): Promise<object> {
    const outline = outlineOf(this.peer.session.mirror)
    this.told = JSON.stringify(outline)
    return ownData(this.peer, outline)
  }

  private async login(packet: Packet): Promise<void> {
    const { session } = this.peer
    const { mirror } = session
    if (session.signedIn) throw new ParlorError('conflict', 'You are logged in already.')
    const given = readObject(loginObject, packet.data)
    await session.login(given.username, given.password)
    let snapshot: Snapshot
    try {
      snapshot = await session.follow()
      this.answer(packet, await this.ownData())
    } catch (error) {
      session.logout()
      throw error
    }
    for (const { channel_id, last_seq } of snapshot.memberships)
      this.reached.set(channel_id, last_seq)
    this.announce(snapshot.announcements ?? [])

    const seen = new Map<Channel | undefined, string>()
    for (const [room, id] of [...given.lastSeenRoomMessageIDs, ...given.lastSeenRoomMsgIDs])
      seen.set(findRoom(mirror, room), id)
    for (const [group, id] of given.lastSeenGroupMsgIDs) seen.set(findGroup(mirror, group), id)
    for (const [channel, id] of seen) if (channel) await this.catchUp(channel, id)
  }

  /** An id that this channel never had gives its newest block. The login has its answer by now. */
  private async catchUp(channel: Channel, lastSeen: string): Promise<void> {
    const last = this.reached.get(channel.id) ?? 0
    const seq = seqOf(channel.id, lastSeen) ?? Infinity
    try {
      await this.feed.showRange(channel, seq <= last ? seq : last - BLOCK, last)
    } catch (error) {
      this.feed.tell('displayServerMessage', explain(error, this.kit.log).message)
    }
  }

  private showBlock(channel: Channel, lastId: string): Promise<void> {
    const { id } = channel
    const last = this.reached.get(id) ?? this.peer.session.mirror.memberships.get(id)?.last_seq ?? 0
    this.reached.set(id, last)
    const upTo = lastId ? Math.min(last, requireSeq(id, lastId)) : last
    return this.feed.showRange(channel, upTo - BLOCK, upTo)
  }

  private announce(announcements: Announcement[]): void {
    for (const { id, text } of announcements)
      if (!this.announced.has(id)) this.feed.tell('displayServerMessage', text)
    this.announced = new Set(announcements.map(({ id }) => id))
  }
}
