import type { Question } from '../../../protocol/questions'
import { may } from '../../../protocol/text/permissions'
import {
  PERSON_COLUMNS,
  personOf,
  placeOf,
  readRoles,
  type PersonRow,
  type Standing,
} from '../../dispatch/actor'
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

function withdrawQuestions(
  { emit }: Unit,
  userId: string,
  held: Question[],
  seen: Question[],
): void {
  const kept = new Set(seen.map(({ id }) => id))
  for (const { id: question_id, channel_id } of held) {
    if (kept.has(question_id)) continue
    emit(
      { kind: 'user', userId },
      { type: 'question.deleted', payload: { question_id, channel_id } },
    )
  }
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
  withdrawQuestions(unit, who.id, await questionsSeenBy(db, moderator, only), questions)
}

export async function alignOutlooks(
  unit: Unit,
  { userIds, channelId }: Scope,
  earlier: Scene,
  later: Scene,
): Promise<void> {
  const { db } = unit
  let members = db
    .selectFrom('channels')
    .innerJoin('members', 'channel_id', 'channels.id')
    .select(['channel_id', 'user_id'])
    .where((row) =>
      row.or([
        row('questions', 'is not', null),
        row('channels.id', 'in', db.selectFrom('polls').select('polls.channel_id')),
      ]),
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

/** Runs a change of whether a channel takes questions, and tells each attendee what comes or goes. */
export async function switchingQuestions(
  unit: Unit,
  channel_id: string,
  change: () => Promise<void>,
): Promise<void> {
  const { db, emit } = unit
  const joined = db.selectFrom('members').select('user_id').where('channel_id', '=', channel_id)
  const rows = await db
    .selectFrom('users')
    .select(PERSON_COLUMNS)
    .where((row) => row.or([row('confined_to', '=', channel_id), row('id', 'in', joined)]))
    .execute()
  const roles = await readRoles(db)
  const outlooks: [Standing, Question[]][] = []
  for (const row of rows) {
    const who = { ...personOf(row), roles }
    outlooks.push([who, await questionsSeenBy(db, who, { channel_id })])
  }
  await change()
  for (const [who, held] of outlooks) {
    const seen = await questionsSeenBy(db, who, { channel_id })
    const known = new Set(held.map(({ id }) => id))
    for (const question of seen.filter(({ id }) => !known.has(id))) {
      emit({ kind: 'user', userId: who.id }, { type: 'question.updated', payload: { question } })
    }
    withdrawQuestions(unit, who.id, held, seen)
  }
}
