import { ParlorError } from '../../../protocol/errors'
import { fold } from '../../../protocol/text/fold'
import { standingOf } from '../../dispatch/actor'
import { reads, writes } from '../../dispatch/handler'
import { viewersWho, channelMembers, channelViewers, signedIn } from '../../dispatch/permissions'
import type { ChannelRow, Db } from '../../store/tables'
import { requireUser } from '../users/users'
import { checkRoom, seesChannelNamed, updateChannel, viewersOf, visibleChannels } from './channels'
import { addMember, eraseChannel, openChannel, openDirect, removeMember } from './members'
import { markRead } from './unread'

function refuseDirect({ kind }: ChannelRow, deed: string): void {
  if (kind === 'dm') throw new ParlorError('forbidden', `A direct conversation cannot be ${deed}.`)
}

function refuseFixed(channel: ChannelRow, deed: string): void {
  refuseDirect(channel, deed)
  if (channel.permanent) {
    throw new ParlorError('forbidden', `#${channel.name} holds everyone, and cannot be ${deed}.`)
  }
}

async function checkNameFree(db: Db, userId: string, name: string): Promise<void> {
  if (!(await seesChannelNamed(db, userId, name))) return
  throw new ParlorError('name_taken', `There is already a channel named “${name}”.`, {
    field: 'name',
  })
}

export const channelHandlers = [
  reads('channel.list', signedIn, async ({ db, actor }) => ({
    channels: await visibleChannels(db, actor.id),
  })),

  writes('channel.create', signedIn, async (request) => {
    const { db, actor, params, services } = request
    await checkRoom(db, actor.id, services.limits.channels)
    await checkNameFree(db, actor.id, params.name)
    const given = {
      name: params.name,
      description: params.description,
      kind: params.kind,
      voice: params.voice ? 1 : 0,
      created_by: actor.id,
    } as const
    return { channel: await openChannel(request, given, [actor.id]) }
  }),

  writes(
    'channel.update',
    viewersWho('manage_channels'),
    async (request) => {
      const { db, actor, params, channel: row } = request
      const { name = row.name, description = row.description } = params
      refuseDirect(row, 'changed')
      if (name !== row.name) refuseFixed(row, 'renamed')
      if (row.kind !== 'group' && fold(name) !== row.name_key)
        await checkNameFree(db, actor.id, name)
      const polls_enabled = (params.polls_enabled ?? row.polls_enabled) ? 1 : 0
      return { channel: await updateChannel(request, { ...row, name, description, polls_enabled }) }
    },
    'changes_per_second',
  ),

  writes('channel.delete', viewersWho('manage_channels'), async (request) => {
    const { channel, emit } = request
    refuseFixed(channel, 'deleted')
    await eraseChannel(request, channel)
    emit(viewersOf(channel), { type: 'channel.deleted', payload: { channel_id: channel.id } })
    return {}
  }),

  writes(
    'channel.join',
    channelViewers,
    async (request) => ({
      channel: await addMember(request, request.actor),
    }),
    'changes_per_second',
  ),

  writes(
    'channel.invite',
    channelMembers,
    async (request) => {
      refuseDirect(request.channel, 'opened to others')
      const user = await requireUser(request.db, request.params.user_id)
      return { channel: await addMember(request, await standingOf(request.db, user)) }
    },
    'changes_per_second',
  ),

  writes('channel.leave', channelViewers, async (request) => {
    refuseFixed(request.channel, 'left')
    await removeMember(request, request.actor.id)
    return {}
  }),

  writes('channel.mark_read', channelMembers, async (request) => {
    const { actor, channel, params, readSeq } = request
    const [from, to] = [readSeq ?? 0, Math.min(params.seq, channel.last_seq)]
    if (to > from) await markRead(request, channel, actor.id, from, to)
    return {}
  }),

  writes('channel.set_alerts', channelMembers, async ({ db, actor, params, emit }) => {
    const { channel_id, notify, muted_until } = params
    if (notify === undefined && muted_until === undefined) return {}
    const payload = await db
      .updateTable('members')
      .set({ notify, muted_until })
      .where((row) => row.and({ channel_id, user_id: actor.id }))
      .returning(['channel_id', 'notify', 'muted_until'])
      .executeTakeFirstOrThrow()
    emit({ kind: 'user', userId: actor.id }, { type: 'channel.alerts_set', payload })
    return {}
  }),

  writes('dm.open', signedIn, async (request) => {
    const other = await requireUser(request.db, request.params.user_id)
    return { channel: await openDirect(request, request.actor.id, other.id) }
  }),
]
