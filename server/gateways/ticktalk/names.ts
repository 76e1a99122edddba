import type { Channel } from '../../../protocol/channels'
import { ParlorError } from '../../../protocol/errors'
import type { User } from '../../../protocol/users'
import type { Mirror } from '../mirror'

const SEQ_DIGITS = 12

function spelling({ name }: Channel): string {
  return name
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .replace(/[^A-Za-z\d]+/g, ' ')
    .trim()
}

/**
 * By channel id. A room's name holds only ASCII letters, digits and spaces. Where that leaves
 * nothing, or the name of an older channel, the end of the channel's id is added.
 */
export function roomNames(mirror: Mirror): Map<string, string> {
  const rooms = mirror.rooms()
  const names = new Map(rooms.map((room) => [room.id, spelling(room)]))
  const taken = new Set([''])
  for (const { id } of rooms.sort((a, b) => a.created_at - b.created_at)) {
    const plain = names.get(id)!
    const name = taken.has(plain.toUpperCase()) ? `${plain} ${id.slice(-6)}`.trim() : plain
    taken.add(name.toUpperCase())
    names.set(id, name)
  }
  return names
}

export function findRoom(mirror: Mirror, name: string): Channel | undefined {
  for (const [id, known] of roomNames(mirror))
    if (known.toUpperCase() === name.toUpperCase()) return mirror.channels.get(id)
  return mirror.channelNamed(name)
}

export function requireRoom(mirror: Mirror, name: string): Channel {
  const room = findRoom(mirror, name)
  if (room) return room
  throw new ParlorError('not_found', 'There is no such room.')
}

/** A direct conversation is a group of two. */
export function isGroup({ kind }: Channel): boolean {
  return kind === 'group' || kind === 'dm'
}

export function findGroup(mirror: Mirror, id: string): Channel | undefined {
  const channel = mirror.channels.get(id)
  return channel && isGroup(channel) ? channel : undefined
}

export function requireGroup(mirror: Mirror, id: string): Channel {
  const group = findGroup(mirror, id)
  if (group) return group
  throw new ParlorError('not_found', 'There is no such group.')
}

export function groupName(mirror: Mirror, group: Channel): string {
  return group.kind === 'dm' ? mirror.nameOf(mirror.partnerIn(group)) : group.name
}

export function requireUser(mirror: Mirror, name: string): User {
  const user = mirror.userNamed(name)
  if (user) return user
  throw new ParlorError('not_found', 'There is no such user.')
}

/** Sorts as text in the order of its channel, and is no other channel's. */
export function messageId(channelId: string, seq: number): string {
  return String(seq).padStart(SEQ_DIGITS, '0') + channelId
}

/** Undoes `messageId`. Null for one of another channel, or for any other text. */
export function seqOf(channelId: string, id: string): number | null {
  const digits = id.slice(0, SEQ_DIGITS)
  return /^\d+$/.test(digits) && id.slice(SEQ_DIGITS) === channelId ? Number(digits) : null
}

export function requireSeq(channelId: string, id: string): number {
  const seq = seqOf(channelId, id)
  if (seq !== null) return seq
  throw new ParlorError('not_found', 'There is no such message here.')
}
