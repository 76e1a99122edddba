import { ParlorError } from '../../../protocol/errors'
import { fold } from '../../../protocol/text/fold'
import { reads, writes } from '../../dispatch/handler'
import {
  channelKeepers,
  channelMembers,
  channelViewers,
  signedIn,
} from '../../dispatch/permissions'
import type { ChannelRow, Db } from '../../store/tables'
import { requireUser } from '../users/users'
import { describeChannel, seesChannelNamed, viewersOf, visibleChannels } from './channels'
import { addMember, countUnread, openChannel, openDirect, removeMember } from './members'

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

/** Other people’s hidden channels do not count, as nobody else could delete them to make room. */
async function checkRoom(db: Db, userId: string, most: number): Promise<void> {
  const joined = db.selectFrom('members').select('channel_id').where('user_id', '=', userId)
  const { count } = await db
    .selectFrom('channels')
    .select((row) => row.fn.countAll().as('count'))
    .where('kind', 'in', ['public', 'private'])
    .where((row) =>
      row.or([row('kind', '=', 'public'), row('id', 'in', joined), row('created_by', '=', userId)]),
    )
    .executeTakeFirstOrThrow()
  if (Number(count) < most) return
  throw new ParlorError(
    'limit_exceeded',
    `You can have at most ${most} channels, counting all public ones. Delete one first.`,
    { limit: 'channels' },
  )
}

export const channelHandlers = [
  reads('channel.list', signedIn, async ({ db, actor }) => ({
    channels: await visibleChannels(db, actor.id),
  })),

  writes('channel.create', signedIn, async (request) => {
    const { db, actor, params, services } = request
    await checkRoom(db, actor.id, services.limits.channels)
    await checkNameFree(db, actor.id, params.name)
    return { channel: await openChannel(request, { ...params, created_by: actor.id }, [actor.id]) }
  }),

  writes('channel.update', channelKeepers, async ({ db, actor, params, channel: row, emit }) => {
    const { name = row.name, description = row.description } = params
    refuseDirect(row, 'renamed or described')
    if (name !== row.name) refuseFixed(row, 'renamed')
    const changes = { name, name_key: fold(name), description }
    if (changes.name_key !== row.name_key) await checkNameFree(db, actor.id, name)
    await db.updateTable('channels').set(changes).where('id', '=', row.id).execute()
    const channel = await describeChannel(db, { ...row, ...changes })
    emit(viewersOf(row), { type: 'channel.updated', payload: { channel } })
    return { channel }
  }),

  writes('channel.delete', channelKeepers, async ({ db, channel, emit }) => {
    refuseFixed(channel, 'deleted')
    await db.deleteFrom('channels').where('id', '=', channel.id).execute()
    emit(viewersOf(channel), { type: 'channel.deleted', payload: { channel_id: channel.id } })
    return {}
  }),

  writes('channel.join', channelViewers, async (request) => ({
    channel: await addMember(request, request.channel, request.actor.id),
  })),

  writes('channel.invite', channelMembers, async (request) => {
    refuseDirect(request.channel, 'opened to others')
    const user = await requireUser(request.db, request.params.user_id)
    return { channel: await addMember(request, request.channel, user.id) }
  }),

  writes('channel.leave', channelViewers, async (request) => {
    refuseFixed(request.channel, 'left')
    if (request.readSeq !== null) await removeMember(request, request.channel, request.actor.id)
    return {}
  }),

  writes('channel.mark_read', channelMembers, async (request) => {
    const { db, actor, channel, params, readSeq } = request
    const read_seq = Math.min(params.seq, channel.last_seq)
    if (read_seq <= (readSeq ?? 0)) return {}
    await db
      .updateTable('members')
      .set({ read_seq })
      .where('channel_id', '=', channel.id)
      .where('user_id', '=', actor.id)
      .execute()
    const unread = await countUnread(db, actor.id, channel.id, read_seq)
    request.emit(
      { kind: 'user', userId: actor.id },
      { type: 'channel.read', payload: { channel_id: channel.id, read_seq, unread } },
    )
    return {}
  }),

  writes('dm.open', signedIn, async (request) => {
    const other = await requireUser(request.db, request.params.user_id)
    return { channel: await openDirect(request, request.actor.id, other.id) }
  }),
]
