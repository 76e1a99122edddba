import { ParlorError } from '../../../protocol/errors'
import { writes } from '../../dispatch/handler'
import { viewersWho, channelMembers, signedIn } from '../../dispatch/permissions'
import type { ChannelRow } from '../../store/tables'
import { checkRoom, membersAmong, updateChannel } from '../channels/channels'
import { checkGroupSize, openChannel, removeMember } from '../channels/members'
import { replacePicture } from '../files/files'
import { requireUser } from '../users/users'

function requireGroup({ kind }: ChannelRow): void {
  if (kind === 'group') return
  throw new ParlorError('invalid_request', 'That can be done in a group only.', {
    field: 'channel_id',
  })
}

export const groupHandlers = [
  writes(
    'group.create',
    signedIn,
    async (request) => {
      const { db, actor, params, services } = request
      const { name, description } = params
      const memberIds = [...new Set([actor.id, ...params.user_ids])]
      checkGroupSize(memberIds.length, services.limits.group_members)
      await checkRoom(db, actor.id, services.limits.channels)
      for (const id of memberIds) await requireUser(db, id)
      const group = { kind: 'group', name, description, created_by: actor.id } as const
      return { channel: await openChannel(request, group, memberIds) }
    },
    'changes_per_second',
  ),

  writes(
    'group.update',
    channelMembers,
    async (request) => {
      const { actor, channel, params } = request
      requireGroup(channel)
      const { name = channel.name, description = channel.description } = params
      const { picture_id = channel.picture_id } = params
      if (picture_id !== channel.picture_id) {
        await replacePicture(request, actor.id, picture_id, {
          holder_id: channel.id,
          channel_id: channel.id,
        })
      }
      return {
        channel: await updateChannel(request, { ...channel, name, description, picture_id }),
      }
    },
    'changes_per_second',
  ),

  writes('group.remove', viewersWho('manage_people'), async (request) => {
    requireGroup(request.channel)
    return { channel: await removeMember(request, request.params.user_id) }
  }),

  writes(
    'group.nickname',
    channelMembers,
    async (request) => {
      const { db, channel, params } = request
      const { channel_id, user_id, nickname } = params
      requireGroup(channel)
      if ((await membersAmong(db, channel_id, [user_id])).length === 0) {
        throw new ParlorError('not_found', 'That person is not in this group.', {
          field: 'user_id',
        })
      }
      await db
        .updateTable('members')
        .set({ nickname })
        .where((row) => row.and({ channel_id, user_id }))
        .execute()
      return { channel: await updateChannel(request, channel) }
    },
    'changes_per_second',
  ),
]
