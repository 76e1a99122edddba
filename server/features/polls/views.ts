import type { Poll } from '../../../protocol/polls'
import { allows, PERSON_COLUMNS, personOf, readRoles, type Standing } from '../../dispatch/actor'
import { Groups } from '../../groups'
import type { Unit } from '../../store/store'
import type { ChannelRow, Db, PollRow } from '../../store/tables'

type Results = NonNullable<Poll['results']>

export function optionsOf({ options }: PollRow): Poll['options'] {
  return JSON.parse(options) as Poll['options']
}

export function isShown(state: Poll['state'] | undefined): boolean {
  return state === 'open' || state === 'closed'
}

function toPoll(row: PollRow, moderator: boolean, chosen: ReadonlySet<string>): Poll {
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
    options,
    answers: options.map((option) => option.id).filter((option) => chosen.has(option)),
    results: moderator || chosen.size > 0 || state === 'closed' ? resultsOf(row) : null,
  }
}

function resultsOf(row: PollRow): Results {
  return JSON.parse(row.results) as Results
}

/** Newest first, from the viewer's own channels. */
export async function pollsSeenBy(
  db: Db,
  viewer: Standing,
  only: { channel_id?: string; poll_id?: string } = {},
): Promise<Poll[]> {
  let joined = db
    .selectFrom('members')
    .innerJoin('polls', 'polls.channel_id', 'members.channel_id')
    .where('members.user_id', '=', viewer.id)
  if (only.channel_id) joined = joined.where('members.channel_id', '=', only.channel_id)
  if (only.poll_id) joined = joined.where('polls.id', '=', only.poll_id)
  const rows = await joined
    .selectAll('polls')
    .orderBy('polls.created_at', 'desc')
    .orderBy('polls.id', 'desc')
    .execute()
  if (rows.length === 0) return []

  const votes = await db
    .selectFrom('votes')
    .select(['poll_id', 'option_id'])
    .where('poll_id', 'in', joined.select('polls.id'))
    .where('user_id', '=', viewer.id)
    .execute()
  const chosen = new Groups<string>()
  for (const { poll_id, option_id } of votes) chosen.add(poll_id, option_id)
  const channels = await db
    .selectFrom('channels')
    .selectAll()
    .where('id', 'in', joined.select('polls.channel_id'))
    .execute()
  const kept = new Set(
    channels.filter((one) => allows(viewer, 'manage_polls', one)).map(({ id }) => id),
  )
  return rows.flatMap((row) => {
    const moderator = kept.has(row.channel_id)
    return moderator || isShown(row.state) ? [toPoll(row, moderator, chosen.of(row.id))] : []
  })
}

interface Outlook {
  userIds: string[]
  moderator: boolean
  chosen: ReadonlySet<string>
}

/** The channel's members, gathered by what decides how they see a poll. */
async function outlooksOn(db: Db, channel: ChannelRow, pollId: string): Promise<Outlook[]> {
  const members = await db
    .selectFrom('members')
    .innerJoin('users', 'users.id', 'user_id')
    .select(PERSON_COLUMNS)
    .where('channel_id', '=', channel.id)
    .execute()
  const votes = await db.selectFrom('votes').selectAll().where('poll_id', '=', pollId).execute()
  const choices = new Groups<string>()
  for (const { user_id, option_id } of votes) choices.add(user_id, option_id)

  const roles = await readRoles(db)
  const outlooks = new Map<string, Outlook>()
  for (const member of members) {
    const [moderator, chosen] = [
      allows({ ...personOf(member), roles }, 'manage_polls', channel),
      choices.of(member.id),
    ]
    const key = [moderator, ...chosen].join()
    const outlook = outlooks.get(key) ?? { userIds: [], moderator, chosen }
    outlook.userIds.push(member.id)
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
  channel: ChannelRow,
  row: PollRow,
): Promise<void> {
  const userIds = (await outlooksOn(db, channel, row.id))
    .filter(({ moderator, chosen }) => moderator || chosen.size > 0)
    .flatMap((outlook) => outlook.userIds)
  const payload = { poll_id: row.id, results: resultsOf(row) }
  emit({ kind: 'users', userIds }, { type: 'poll.results', payload })
}
