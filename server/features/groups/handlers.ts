import { ParlorError } from '../../../protocol/errors'
import { requireOverruling, requirePermission } from '../../dispatch/actor'
import { writes } from '../../dispatch/handler'
import { membersWho, permitted, viewersWho } from '../../dispatch/permissions'
import type { ChannelRow } from '../../store/tables'
import { auditIn } from '../channels/audit'
import { checkRoom, membersAmong, replyWith, updateChannel } from '../channels/channels'
import { checkGroupSize, openChannel, removeMember } from '../channels/members'
import { replacePicture } from '../files/files'
import { refuseBeyondGuests } from '../gateways/bounds'
import { requireReachable } from '../channels/reach'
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
    permitted('direct'),
    async (request) => {
      const { db, actor, params, services } = request
      const { name, description } = params
      const memberIds = [...new Set([actor.id, ...params.user_ids])]
      checkGroupSize(memberIds.length, services.limits.group_members)
      await checkRoom(db, actor.id, services.limits.channels)
      for (const id of memberIds) await requireReachable(db, actor.id, id)
      await refuseBeyondGuests(db, actor, memberIds)
      const group = {
        kind: 'group',
        name,
        description,
        created_by: actor.id,
        encrypted_seq: params.encrypted ? 0 : null,
      } as const
      return { channel: await openChannel(request, group, memberIds) }
    },
    'changes_per_second',
  ),

  writes(
    'group.update',
    membersWho('send'),
    async (request) => {
      const { actor, channel, params } = request
      requireGroup(channel)
      const { name = channel.name, description = channel.description } = params
      const { picture_id = channel.picture_id } = params
      if (picture_id !== channel.picture_id) {
        if (picture_id) requirePermission(actor, 'attach', channel)
        await replacePicture(request, actor.id, picture_id, {
          holder_id: channel.id,
          channel_id: channel.id,
        })
      }
      const changed = await updateChannel(request, { ...channel, name, description, picture_id })
      return replyWith(changed, actor)
    },
    'changes_per_second',
  ),

  writes('group.remove', viewersWho('manage_people'), async (request) => {
    const { db, actor, channel, params } = request
    const { user_id } = params
    requireGroup(channel)
    if (user_id !== actor.id && (await membersAmong(db, channel.id, [user_id])).length > 0) {
      requireOverruling(actor, await requireUser(db, user_id), channel)
      await auditIn(request, { action: 'group.remove', user_id })
    }
    return replyWith(await removeMember(request, user_id), actor)
  }),

  writes(
    'group.nickname',
    membersWho('send'),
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
      return replyWith(await updateChannel(request, channel), request.actor)
    },
    'changes_per_second',
  ),
]
