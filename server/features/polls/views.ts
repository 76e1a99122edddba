import type { Poll } from '../../../protocol/polls'
import type { Standing } from '../../dispatch/actor'
import { Groups } from '../../groups'
import type { Unit } from '../../store/store'
import type { ChannelRow, Db, PollRow } from '../../store/tables'
import { attendedBy, attendeesOf, type Attendee } from './attendees'

type Results = NonNullable<Poll['results']>

export function optionsOf({ options }: PollRow): Poll['options'] {
  return JSON.parse(options) as Poll['options']
}

export function isShown(state: Poll['state'] | undefined): boolean {
  return state === 'open' || state === 'closed'
}

export function toPoll(row: PollRow, moderator: boolean, chosen: ReadonlySet<string>): Poll {
  const { id, channel_id, created_by, created_at, question, kind, state } = row
  const options = optionsOf(row)
  return {
    id,
    channel_id,
    created_by,
    created_at,
    question,
    kind,
    state,
    pinned: row.pinned === 1,
    ...(row.sealed && { sealed: row.sealed }),
    options,
    answers: options.map((option) => option.id).filter((option) => chosen.has(option)),
    results: moderator || chosen.size > 0 || state === 'closed' ? resultsOf(row) : null,
  }
}

export function resultsOf(row: PollRow): Results {
  return JSON.parse(row.results) as Results
}

/** Newest first, from the channels that the viewer attends. */
export async function pollsSeenBy(
  db: Db,
  viewer: Standing,
  only: { channel_id?: string } = {},
): Promise<Poll[]> {
  const moderates = await attendedBy(db, viewer, 'polls', only.channel_id)
  if (moderates.size === 0) return []
  const there = db.selectFrom('polls').where('channel_id', 'in', [...moderates.keys()])
  const rows = await there.selectAll().orderBy('created_at', 'desc').orderBy('id', 'desc').execute()
  const votes = await db
    .selectFrom('votes')
    .select(['poll_id', 'option_id'])
    .where('poll_id', 'in', there.select('id'))
    .where('user_id', '=', viewer.id)
    .execute()
  const chosen = new Groups<string>()
  for (const { poll_id, option_id } of votes) chosen.add(poll_id, option_id)
  return rows.flatMap((row) => {
    const moderator = moderates.get(row.channel_id) === true
    return moderator || isShown(row.state) ? [toPoll(row, moderator, chosen.of(row.id))] : []
  })
}

/** By user id. */
async function choicesIn(db: Db, pollId: string): Promise<Groups<string>> {
  const votes = await db.selectFrom('votes').selectAll().where('poll_id', '=', pollId).execute()
  const choices = new Groups<string>()
  for (const { user_id, option_id } of votes) choices.add(user_id, option_id)
  return choices
}

interface Outlook {
  userIds: string[]
  moderator: boolean
  chosen: ReadonlySet<string>
}

/** The channel's attendees, gathered by what decides how they see a poll. */
async function outlooksOn(db: Db, channel: ChannelRow, pollId: string): Promise<Outlook[]> {
  const choices = await choicesIn(db, pollId)
  const outlooks = new Map<string, Outlook>()
  for (const { id, moderator } of await attendeesOf(db, channel)) {
    const chosen = choices.of(id)
    const key = [moderator, ...chosen].join()
    const outlook = outlooks.get(key) ?? { userIds: [], moderator, chosen }
    outlook.userIds.push(id)
    outlooks.set(key, outlook)
  }
  return [...outlooks.values()]
}

/** `before` is null for a new poll, and `after` for a deleted one. */
export async function announcePoll(
  { db, emit }: Unit,
  channel: ChannelRow,
  before: PollRow | null,
  after: PollRow | null,
): Promise<void> {
  const poll_id = (after ?? before)!.id
  for (const { userIds, moderator, chosen } of await outlooksOn(db, channel, poll_id)) {
    const to = { kind: 'users', userIds } as const
    if (after && (moderator || isShown(after.state))) {
      emit(to, { type: 'poll.updated', payload: { poll: toPoll(after, moderator, chosen) } })
    } else if (before && (moderator || isShown(before.state))) {
      emit(to, { type: 'poll.deleted', payload: { poll_id, channel_id: channel.id } })
    }
  }
}

export async function announceResults(
  { db, emit }: Unit,
  attendees: Attendee[],
  poll_id: string,
): Promise<void> {
  const row = await db.selectFrom('polls').selectAll().where('id', '=', poll_id).executeTakeFirst()
  // Whatever changed its state has told everyone the results that they may see.
  if (row?.state !== 'open') return
  const choices = await choicesIn(db, poll_id)
  const userIds = attendees
    .filter(({ id, moderator }) => moderator || choices.of(id).size > 0)
    .map(({ id }) => id)
  const payload = { poll_id, channel_id: row.channel_id, results: resultsOf(row) }
  emit({ kind: 'users', userIds }, { type: 'poll.results', payload })
}
