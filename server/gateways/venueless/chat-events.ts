import type { Channel } from '../../../protocol/channels'
import type { Message } from '../../../protocol/messages'
import { continuesWord } from '../../../protocol/text/names'
import { uuidOf } from '../ids'
import { plainText } from '../plain-text'
import type { Session } from '../session'
import { byId, userObject, type UserObject } from './profiles'
import { isDirect } from './visit'
import { editIdOf, eventIdOf } from './wire'

/** The protocol names someone by their id, where Parlor has their name. */
function bodyOf(session: Session, message: Message): string {
  const named = (message.mentions ?? [])
    .flatMap((id) => session.mirror.users.get(id) ?? [])
    .sort((a, b) => b.username.length - a.username.length)
  return named.reduce(
    (text, { id, username }) =>
      text.replaceAll(`@${username}`, (mention, at: number) =>
        continuesWord(text[at + mention.length]) ? mention : `@${uuidOf(id)}`,
      ),
    plainText(session, message, { files: false }),
  )
}

function contentOf(session: Session, message: Message): object {
  const { deleted, notice, files } = message
  if (deleted) return { type: 'deleted' }
  if (notice) {
    const membership = notice.kind === 'joined' || notice.kind === 'added' ? 'join' : 'leave'
    return { membership, user: userObject(session, notice.user_id) }
  }
  const body = bodyOf(session, message)
  if (!files) return { type: 'text', body }
  const linked = files.map((file) => ({
    url: session.files.linkTo(file),
    name: file.name,
    mimeType: file.type,
  }))
  return { type: 'files', files: linked, body }
}

export function usersIn(session: Session, messages: Message[]): Record<string, UserObject> {
  const ids = messages.flatMap(({ author_id, mentions = [] }) => [author_id, ...mentions])
  return byId([...new Set(ids)].map((id) => userObject(session, id)))
}

export function chatEvent(session: Session, message: Message): object {
  const { edited_at, reactions = [] } = message
  return {
    event_id: eventIdOf(message.seq),
    channel: uuidOf(message.channel_id),
    sender: uuidOf(message.author_id),
    timestamp: new Date(message.created_at).toISOString(),
    event_type: message.notice ? 'channel.member' : 'channel.message',
    content: contentOf(session, message),
    edited: edited_at === undefined ? null : new Date(edited_at).toISOString(),
    replaces: null,
    reactions: Object.fromEntries(reactions.map((one) => [one.emoji, one.user_ids.map(uuidOf)])),
  }
}

export function lastSeqOf({ mirror }: Session, channelId: string): number {
  return mirror.memberships.get(channelId)?.last_seq ?? 0
}

/** The event of an edit or a deletion. */
export function replacement(session: Session, message: Message): object {
  return {
    ...chatEvent(session, message),
    event_id: editIdOf(lastSeqOf(session, message.channel_id), message.revision),
    replaces: eventIdOf(message.seq),
  }
}

export function joinedChannels(session: Session): object[] {
  const { channels, memberships } = session.mirror
  const describe = (channel: Channel): object => ({
    id: uuidOf(channel.id),
    unread_pointer: eventIdOf(lastSeqOf(session, channel.id)),
    ...(isDirect(channel) && { members: channel.member_ids.map((id) => userObject(session, id)) }),
  })
  return [...channels.values()].filter(({ id }) => memberships.has(id)).map(describe)
}
