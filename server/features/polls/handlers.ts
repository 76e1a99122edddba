import { ParlorError } from '../../../protocol/errors'
import { reads, writes } from '../../dispatch/handler'
import { channelAttendees, channelMembers } from '../../dispatch/permissions'
import { auditModerator, pollModerators, pollViewers, requireModerator } from './access'
import { createPoll, savePoll, unpinPoll, updatePoll, vote } from './polls'
import { rewordPost } from './post'
import { announcePoll, isShown, pollsSeenBy } from './views'

export const pollHandlers = [
  reads('poll.list', channelAttendees, async ({ db, actor, params }) => ({
    polls: await pollsSeenBy(db, actor, params),
  })),

  writes(
    'poll.create',
    channelMembers,
    async (request) => {
      requireModerator(request)
      await auditModerator(request, 'poll.create', { state: request.params.state })
      return { poll: await createPoll(request, request.params) }
    },
    'changes_per_second',
  ),

  writes(
    'poll.update',
    pollModerators,
    async (request) => {
      const poll = await updatePoll(request, request.params)
      await auditModerator(request, 'poll.update', { state: poll.state })
      return { poll }
    },
    'changes_per_second',
  ),

  writes(
    'poll.vote',
    pollViewers,
    async (request) => ({ poll: await vote(request, request.params.option_ids) }),
    'changes_per_second',
  ),

  writes('poll.delete', pollModerators, async (request) => {
    const { db, channel, poll } = request
    await db.deleteFrom('polls').where('id', '=', poll.id).execute()
    await announcePoll(request, channel, poll, null)
    await rewordPost(request, poll, null)
    await auditModerator(request, 'poll.delete')
    request.scrub()
    return {}
  }),

  writes(
    'poll.pin',
    pollModerators,
    async (request) => {
      const { poll } = request
      if (!isShown(poll.state))
        throw new ParlorError('conflict', 'Only an open or closed poll can be pinned.')
      if (poll.pinned) return {}
      await unpinPoll(request)
      await savePoll(request, poll, { ...poll, pinned: 1 })
      return {}
    },
    'changes_per_second',
  ),

  writes('poll.unpin', channelMembers, async (request) => {
    requireModerator(request)
    await unpinPoll(request)
    return {}
  }),
]
