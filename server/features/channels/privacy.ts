import { ParlorError } from '../../../protocol/errors'
import { allows, requirePermission } from '../../dispatch/actor'
import type { Work } from '../../dispatch/handler'
import type { InChannel } from '../../dispatch/permissions'
import type { ChannelRow } from '../../store/tables'
import { reveal } from '../roles/sight'
import { checkNameFree, findChannelRow } from './channels'
import { release } from './members'
import { refuseFixed, requireProperChannel } from './restrictions'
import { onlookersOf } from './viewers'

/** Throws unless the actor can turn the channel into the kind that `after` is of. */
export async function checkPrivacy(work: Work & InChannel, after: ChannelRow): Promise<void> {
  const { db, actor, channel, readSeq } = work
  if (after.kind === channel.kind) return
  requireProperChannel(channel)
  refuseFixed(channel, 'made private')
  if (after.kind === 'public') {
    if (!allows(actor, 'manage_channels')) {
      // Or it would be a way around what `channel.create` asks.
      requirePermission(actor, 'create_channels')
      requirePermission(actor, 'view')
    }
    return checkNameFree(db, actor, after.name, after.id)
  }
  const refuse = (message: string): never => {
    throw new ParlorError('conflict', message, { field: 'kind' })
  }
  if (readSeq === null) refuse('That would hide the channel from you too. Join it first.')
  if (channel.opened_by) refuse('This channel is open to gateway guests. Close it to them first.')
}

/** A bot can be only where its maker can read too. */
async function releaseStrayBots(work: Work, row: ChannelRow): Promise<void> {
  const members = work.db.selectFrom('members').select('user_id').where('channel_id', '=', row.id)
  const strays = await work.db
    .selectFrom('users')
    .select('id')
    .where('id', 'in', members)
    .where('maker_id', 'is not', null)
    .where('maker_id', 'not in', members)
    .execute()
  const userIds = strays.map(({ id }) => id)
  for (const id of userIds) await release(work, row, id)
  // They knew it as a public channel, which stays in sight when one leaves it.
  const payload = { channel_id: row.id }
  work.emit({ kind: 'users', userIds }, { type: 'channel.deleted', payload })
}

/** Around the change that stores `after`: shows the channel to those outside it, or takes it away. */
export async function changingPrivacy(
  work: Work & InChannel,
  after: ChannelRow,
  change: () => Promise<void>,
): Promise<void> {
  const { db, emit, channel: before } = work
  if (after.kind === before.kind) return change()
  const earlier = await onlookersOf(db, before)
  await change()
  emit(earlier, { type: 'channel.deleted', payload: { channel_id: after.id } })
  if (!(await findChannelRow(db, after.id))) return
  if (after.kind === 'private') return releaseStrayBots(work, after)
  const later = await onlookersOf(db, after)
  if (later.kind === 'users') await reveal(work, after, later.userIds)
}
