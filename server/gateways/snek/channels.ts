import { z } from 'zod'
import { hasCode, ParlorError } from '../../../protocol/errors'
import { uuidOf } from '../ids'
import { noSuchUser } from './people'
import { channelRecord } from './records'
import { taking, type Method } from './visit'
import { uid } from './wire'

const DONE = { success: true }

const settings = {
  name: z.string(),
  description: z.string().optional(),
  is_private: z.boolean().optional(),
}

export const channelMethods: Record<string, Method> = {
  get_channels: ({ session, unread }) =>
    [...session.mirror.channels.values()]
      .filter(({ id }) => session.mirror.memberships.has(id))
      .map((channel) => channelRecord(session, channel, unread.get(channel.id) ?? 0)),

  create_channel: taking(settings, async ({ session }, { is_private, ...words }) => {
    const kind = is_private ? 'private' : 'public'
    const { channel } = await session.request('channel.create', { ...words, kind })
    return { ...DONE, uid: uuidOf(channel.id), name: channel.name }
  }),

  update_channel: taking(
    { channel_uid: uid, ...settings },
    async ({ session }, { channel_uid: channel_id, is_private, ...words }) => {
      const isPublic = session.mirror.channels.get(channel_id)?.kind === 'public'
      // Only an explicit false opens a private channel: a rename must not give its history away.
      const turned = is_private === isPublic
      const kind = is_private ? 'private' : 'public'
      const changes = { channel_id, ...words, ...(turned && ({ kind } as const)) }
      return { ...DONE, name: (await session.request('channel.update', changes)).channel.name }
    },
  ),

  delete_channel: taking({ channel_uid: uid }, async ({ session }, { channel_uid }) => {
    await session.request('channel.delete', { channel_id: channel_uid })
    return DONE
  }),

  invite_user: taking(
    { channel_uid: uid, username: z.string() },
    async ({ session }, { channel_uid, username }) => {
      const user = session.mirror.userNamed(username)
      if (!user) throw noSuchUser()
      await session.request('channel.invite', { channel_id: channel_uid, user_id: user.id })
      return { ...DONE, username: user.username }
    },
  ),

  leave_channel: taking({ channel_uid: uid }, async ({ session }, { channel_uid }) => {
    await session.request('channel.leave', { channel_id: channel_uid })
    return DONE
  }),

  clear_channel: taking({ channel_uid: uid }, async ({ session }, { channel_uid }) => {
    try {
      await session.request('channel.clear', { channel_id: channel_uid })
    } catch (error) {
      if (!hasCode(error, 'confirmation_required')) throw error
      const message = 'This cannot be undone. Call login with your password again, then repeat it.'
      throw new ParlorError('confirmation_required', message)
    }
    return true
  }),
}
