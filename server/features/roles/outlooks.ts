import { may } from '../../../protocol/text/permissions'
import { personOf, placeOf, type PersonRow, type Standing } from '../../dispatch/actor'
import type { Unit } from '../../store/store'
import type { ChannelRow } from '../../store/tables'
import { pollsSeenBy } from '../polls/views'
import { questionsSeenBy } from '../questions/views'
import type { Scene, Scope } from './scene'

// Those who may `manage_polls` see more of a channel's polls and questions than its other members.

function moderates({ roles }: Scene, row: PersonRow, channel: ChannelRow): boolean {
  return may(roles, personOf(row), 'manage_polls', placeOf(channel))
}

/** After a silence ran out unnoticed, some of a person's sockets know it and others do not. */
function hasLapsed(row: PersonRow): boolean {
  return row.sanction !== null && !personOf(row).sanction
}

/** Sends all that the person now sees, and takes back whatever else a moderator would hold. */
async function refresh(unit: Unit, who: Standing, channel_id: string): Promise<void> {
  const { db, emit } = unit
  const to = { kind: 'user', userId: who.id } as const
  const moderator: Standing = { ...who, role: 'owner', sanction: undefined }
  const only = { channel_id }

  const polls = await pollsSeenBy(db, who, only)
  for (const poll of polls) emit(to, { type: 'poll.updated', payload: { poll } })
  for (const { id: poll_id } of await pollsSeenBy(db, moderator, only)) {
    if (polls.some(({ id }) => id === poll_id)) continue
    emit(to, { type: 'poll.deleted', payload: { poll_id, channel_id } })
  }
  const questions = await questionsSeenBy(db, who, only)
  for (const question of questions) emit(to, { type: 'question.updated', payload: { question } })
  for (const { id: question_id } of await questionsSeenBy(db, moderator, only)) {
    if (questions.some(({ id }) => id === question_id)) continue
    emit(to, { type: 'question.deleted', payload: { question_id, channel_id } })
  }
}

export async function alignOutlooks(
  unit: Unit,
  { userIds, channelId }: Scope,
  earlier: Scene,
  later: Scene,
): Promise<void> {
  const { db } = unit
  let members = db
    .selectFrom('members')
    .select(['channel_id', 'user_id'])
    .where(
      'channel_id',
      'in',
      db
        .selectFrom('polls')
        .select('channel_id')
        .union(db.selectFrom('questions').select('channel_id')),
    )
  if (channelId) members = members.where('channel_id', '=', channelId)
  if (userIds) members = members.where('user_id', 'in', userIds)

  for (const { channel_id, user_id } of await members.execute()) {
    const [before, after] = [earlier.people.get(user_id), later.people.get(user_id)]
    const [was, channel] = [earlier.channels.get(channel_id), later.channels.get(channel_id)]
    if (!before || !after || !was || !channel) continue
    const [had, has] = [moderates(earlier, before, was), moderates(later, after, channel)]
    if (had === has && !(had && hasLapsed(before))) continue
    await refresh(unit, { ...personOf(after), roles: later.roles }, channel_id)
  }
}
