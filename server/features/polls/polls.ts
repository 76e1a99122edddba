import type { ParsedParams } from '../../../protocol/contract'
import { ParlorError } from '../../../protocol/errors'
import { SEALED_QUESTION, type Poll } from '../../../protocol/polls'
import { allows, requirePermission } from '../../dispatch/actor'
import type { Work } from '../../dispatch/handler'
import type { InChannel } from '../../dispatch/permissions'
import { newId } from '../../secrets'
import type { ChannelRow, Db, PollRow } from '../../store/tables'
import { checkSealed } from '../epochs/sealed'
import type { AtPoll } from './access'
import { postPoll, rewordPost } from './post'
import { announcePoll, isShown, optionsOf, resultsOf, toPoll } from './views'

type Change = Work & InChannel

function requireEnabled({ polls_enabled }: ChannelRow): void {
  if (polls_enabled) return
  throw new ParlorError(
    'conflict',
    'Polls are switched off here. They can be switched on in the conversation’s settings.',
  )
}

function unknownOption(field: string): ParlorError {
  return new ParlorError(
    'invalid_request',
    'That is not one of the poll’s options. It may have just been changed.',
    { field },
  )
}

/** Counted when the poll changes and kept in the row, so that snapshots and votes count nothing. */
async function tally(db: Db, row: PollRow): Promise<string> {
  const cast = db.selectFrom('votes').where('poll_id', '=', row.id)
  const counts = await cast
    .select(({ fn }) => ['option_id', fn.countAll().as('count')])
    .groupBy('option_id')
    .execute()
  const { voters } = await cast
    .select(({ fn }) => fn.count('user_id').distinct().as('voters'))
    .executeTakeFirstOrThrow()
  const votes = Object.fromEntries(optionsOf(row).map(({ id }) => [id, 0]))
  for (const { option_id, count } of counts) votes[option_id] = Number(count)
  return JSON.stringify({ votes, voters: Number(voters) } satisfies Poll['results'])
}

async function ownView({ db, actor, channel }: Change, row: PollRow): Promise<Poll> {
  const votes = await db
    .selectFrom('votes')
    .select('option_id')
    .where((one) => one.and({ poll_id: row.id, user_id: actor.id }))
    .execute()
  const chosen = new Set(votes.map(({ option_id }) => option_id))
  return toPoll(row, allows(actor, 'manage_polls', channel), chosen)
}

/** Stores and announces a poll, and posts it in the channel when it first opens. */
export async function savePoll(
  change: Change,
  before: PollRow | null,
  wanted: PollRow,
): Promise<Poll> {
  const { db, actor, channel } = change
  const opens = wanted.state === 'open' && before?.state !== 'open'
  if (opens || !before) requireEnabled(channel)
  const row: PollRow = {
    ...wanted,
    pinned: isShown(wanted.state) ? wanted.pinned : 0,
    results: await tally(db, wanted),
  }
  await db
    .insertInto('polls')
    .values(row)
    .onConflict((conflict) => conflict.column('id').doUpdateSet(row))
    .execute()
  await announcePoll(change, channel, before, row)
  if (opens && !wanted.posted) {
    const posted = await postPoll(change, actor.id, row)
    await db.updateTable('polls').set({ posted }).where('id', '=', row.id).execute()
  } else if (isShown(row.state)) await rewordPost(change, row, row.question)
  if (before && (before.question !== row.question || before.options !== row.options)) change.scrub()
  return ownView(change, row)
}

export async function createPoll(
  change: Change,
  params: ParsedParams<'poll.create'>,
): Promise<Poll> {
  const { db, now, actor, channel, services } = change
  await checkSealed(change, params.sealed, !params.sealed || params.question !== SEALED_QUESTION)
  const most = services.limits.polls_per_channel
  const others = await db
    .selectFrom('polls')
    .select('created_at')
    .where('channel_id', '=', channel.id)
    .execute()
  if (others.length >= most) {
    throw new ParlorError(
      'limit_exceeded',
      `A conversation can have at most ${most} polls. Delete one first.`,
      { limit: 'polls_per_channel' },
    )
  }
  return savePoll(change, null, {
    ...params,
    id: newId(),
    created_by: actor.id,
    // Two polls within a millisecond still have an order.
    created_at: Math.max(now, ...others.map(({ created_at }) => created_at + 1)),
    options: JSON.stringify(params.options.map(({ text }) => ({ id: newId(), text }))),
    results: '',
    sealed: params.sealed ?? null,
    pinned: 0,
    posted: 0,
  })
}

async function refuseSeveralChoices(db: Db, pollId: string): Promise<void> {
  const several = await db
    .selectFrom('votes')
    .select('user_id')
    .where('poll_id', '=', pollId)
    .groupBy('user_id')
    .having(({ fn }) => fn.countAll(), '>', 1)
    .limit(1)
    .executeTakeFirst()
  if (!several) return
  throw new ParlorError(
    'conflict',
    'Someone has chosen several options, so this poll cannot become single choice.',
    { field: 'kind' },
  )
}

export async function updatePoll(
  change: Work & AtPoll,
  params: ParsedParams<'poll.update'>,
): Promise<Poll> {
  const { db, poll } = change
  const { question = poll.question, kind = poll.kind, state = poll.state } = params
  const { sealed = poll.sealed } = params
  const reworded = params.question !== undefined || params.options !== undefined
  await checkSealed(
    change,
    params.sealed,
    reworded && (!params.sealed || question !== SEALED_QUESTION),
  )
  const dropped = new Set(optionsOf(poll).map(({ id }) => id))
  const options = (params.options ?? optionsOf(poll)).map(({ id, text }) => {
    if (id !== undefined && !dropped.delete(id)) throw unknownOption('options')
    return { id: id ?? newId(), text }
  })
  if (dropped.size > 0) {
    await db
      .deleteFrom('votes')
      .where('poll_id', '=', poll.id)
      .where('option_id', 'in', [...dropped])
      .execute()
  }
  if (kind === 'single' && poll.kind !== 'single') await refuseSeveralChoices(db, poll.id)
  return savePoll(change, poll, {
    ...poll,
    question,
    kind,
    state,
    options: JSON.stringify(options),
    sealed,
  })
}

export async function vote(change: Work & AtPoll, optionIds: string[]): Promise<Poll> {
  const { db, emit, actor, channel, poll: row, services } = change
  requirePermission(actor, 'vote', channel)
  requireEnabled(channel)
  if (row.state !== 'open') throw new ParlorError('conflict', 'This poll is not open.')
  const chosen = [...new Set(optionIds)]
  const offered = optionsOf(row).map(({ id }) => id)
  if (!chosen.every((id) => offered.includes(id))) throw unknownOption('option_ids')
  if (row.kind === 'single' && chosen.length > 1) {
    throw new ParlorError('invalid_request', 'Choose one option only.', { field: 'option_ids' })
  }

  const voter = { poll_id: row.id, user_id: actor.id }
  const earlier = await db
    .deleteFrom('votes')
    .where((one) => one.and(voter))
    .returning('option_id')
    .execute()
  await db
    .insertInto('votes')
    .values(chosen.map((option_id) => ({ ...voter, option_id })))
    .execute()
  const { votes, voters } = resultsOf(row)
  for (const { option_id } of earlier) votes[option_id]!--
  for (const id of chosen) votes[id]!++
  const results = JSON.stringify({ votes, voters: voters + Number(earlier.length === 0) })
  await db.updateTable('polls').set({ results }).where('id', '=', row.id).execute()
  const poll = await ownView(change, { ...row, results })
  emit({ kind: 'user', userId: actor.id }, { type: 'poll.updated', payload: { poll } })
  services.tallies.changed(change, channel.id, 'polls', row.id)
  return poll
}

export async function unpinPoll(change: Change): Promise<void> {
  const pinned = await change.db
    .selectFrom('polls')
    .selectAll()
    .where((row) => row.and({ channel_id: change.channel.id, pinned: 1 }))
    .executeTakeFirst()
  if (pinned) await savePoll(change, pinned, { ...pinned, pinned: 0 })
}
