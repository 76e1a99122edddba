import { createHash } from 'node:crypto'
import type { Channel } from '../../../protocol/channels'
import type { Message } from '../../../protocol/messages'
import { uuidOf } from '../ids'
import { plainText } from '../plain-text'
import type { Session } from '../session'

export interface UserRecord {
  uid: string
  username: string
  nick: string
  color: string
  last_ping: string | null
}

const PLAIN_COLOR = '#888888'

export function timeOf(at: number): string {
  return new Date(at).toISOString()
}

function htmlOf(text: string): string {
  return text.replace(/[&<>"']/g, (sign) => `&#${sign.charCodeAt(0)};`).replace(/\r?\n/g, '<br>')
}

/** Authors choose their tags, so the author is part of it: nobody can take the uid of another's. */
export function draftUid(authorId: string, tag: string): string {
  const hex = createHash('sha256').update(`${authorId} ${tag}`).digest('hex')
  return hex.replace(/^(.{8})(.{4}).(.{3}).(.{3})(.{12}).*/, '$1-$2-4$3-9$4-$5')
}

/** A message that began as a draft keeps the uid that it had then. */
export function uidOf(session: Session, message: Message): string {
  const tag = session.tagOf(message)
  return tag ? draftUid(message.author_id, tag) : uuidOf(message.id)
}

export function userRecord({ mirror }: Session, id: string, seenAt?: number): UserRecord {
  const user = mirror.users.get(id)
  const username = mirror.nameOf(id)
  const at = mirror.statusOf(id) === 'offline' ? seenAt : Date.now()
  return {
    uid: uuidOf(id),
    username,
    nick: user?.display_name ?? username,
    color: user?.color ?? PLAIN_COLOR,
    last_ping: at === undefined ? null : timeOf(at),
  }
}

export function channelRecord(session: Session, channel: Channel, unread: number): object {
  const { mirror } = session
  const partner = channel.kind === 'dm' ? userRecord(session, mirror.partnerIn(channel)) : null
  return {
    uid: uuidOf(channel.id),
    name: partner?.nick ?? channel.name,
    description: channel.description,
    tag: channel.kind,
    is_private: channel.kind !== 'public',
    new_count: unread,
    is_moderator: mirror.may('manage_messages', channel),
    is_read_only: !mirror.may('send', channel),
    color: partner?.color ?? null,
  }
}

/** What a stored message and a draft have in common. */
export function wordsRecord(
  session: Session,
  userId: string,
  channelId: string,
  text: string,
): object {
  const { uid, username, nick, color } = userRecord(session, userId)
  const author = { user_uid: uid, username, user_nick: nick, color }
  return { channel_uid: uuidOf(channelId), ...author, message: text, html: htmlOf(text) }
}

export function messageRecord(session: Session, message: Message): object {
  const { author_id, channel_id, created_at, edited_at = created_at } = message
  return {
    uid: uidOf(session, message),
    ...wordsRecord(session, author_id, channel_id, plainText(session, message)),
    created_at: timeOf(created_at),
    updated_at: timeOf(edited_at),
    is_final: true,
  }
}
