import { reads } from '../../dispatch/handler'
import { channelMembers } from '../../dispatch/permissions'
import { requireHeard } from '../channels/reach'
import { checkSealed } from '../epochs/sealed'
import { requireRoot } from '../threads/threads'

export const typingHandlers = [
  reads(
    'typing.update',
    channelMembers,
    async ({ db, actor, channel, params, emit }) => {
      await requireHeard({ db, actor, channel }, 'send')
      await checkSealed({ db, channel }, params.sealed, Boolean(params.text))
      const root = params.thread_id ? await requireRoot(db, channel.id, params.thread_id) : null
      const text = params.active ? params.text : undefined
      const payload = { ...params, thread_id: root?.id, text, user_id: actor.id }
      emit({ kind: 'channel', channelId: channel.id }, { type: 'typing.changed', payload })
      return {}
    },
    'typing_per_second',
  ),

  reads(
    'effect.play',
    channelMembers,
    async ({ db, actor, channel, params, emit }) => {
      await requireHeard({ db, actor, channel }, 'send')
      await checkSealed({ db, channel }, params.sealed, params.text !== '')
      const payload = { ...params, user_id: actor.id }
      emit({ kind: 'channel', channelId: channel.id }, { type: 'effect.played', payload })
      return {}
    },
    'effects_per_minute',
  ),
]
