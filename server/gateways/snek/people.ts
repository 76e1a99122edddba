import { z } from 'zod'
import { ParlorError } from '../../../protocol/errors'
import type { Session } from '../session'
import { timeOf, userRecord, type UserRecord } from './records'
import { joinedChannel, taking, type Method } from './visit'
import { uid } from './wire'

const RECENT_MESSAGES = 200

export function noSuchUser(): ParlorError {
  return new ParlorError('not_found', 'There is no such person on this server.')
}

export function accountRecord(session: Session, id: string): object {
  const { me, mirror } = session
  const user = mirror.users.get(id)
  if (!user || user.deleted) throw noSuchUser()
  return {
    ...userRecord(session, id),
    is_admin: user.role === 'owner' || user.role === 'admin',
    created_at: timeOf(user.created_at),
    ...(id === me.id && { email: me.email }),
  }
}

function byNick(session: Session, ids: string[]): UserRecord[] {
  return ids.map((id) => userRecord(session, id)).sort((a, b) => a.nick.localeCompare(b.nick))
}

function onlineIn(session: Session, channelId: string): string[] {
  return session.mirror.online(joinedChannel(session, channelId)).map(({ id }) => id)
}

export const peopleMethods: Record<string, Method> = {
  async ping({ session }, args) {
    await session.request('presence.idle', { idle: false })
    return { pong: args }
  },

  get_user: taking({ user_uid: uid.optional() }, ({ session }, { user_uid }) =>
    accountRecord(session, user_uid ?? session.me.id),
  ),

  search_user: taking({ query: z.string() }, async ({ session }, { query }) =>
    (await session.request('user.search', { query })).users.map(({ username }) => username),
  ),

  get_users: taking({ channel_uid: uid }, ({ session }, { channel_uid }) =>
    byNick(session, joinedChannel(session, channel_uid).member_ids),
  ),

  get_online_users: taking({ channel_uid: uid }, ({ session }, { channel_uid }) =>
    byNick(session, onlineIn(session, channel_uid)),
  ),

  get_recent_users: taking({ channel_uid: uid }, async ({ session }, { channel_uid }) => {
    const page = { channel_id: channel_uid, news_only: true, limit: RECENT_MESSAGES }
    const { messages } = await session.request('message.list', page)
    const wrote = new Map(messages.map(({ author_id, created_at }) => [author_id, created_at]))
    return [...new Set([...onlineIn(session, channel_uid), ...wrote.keys()])]
      .map((id) => userRecord(session, id, wrote.get(id)))
      .sort((a, b) => (b.last_ping ?? '').localeCompare(a.last_ping ?? ''))
  }),
}
