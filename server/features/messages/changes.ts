import { ParlorError } from '../../../protocol/errors'
import { EMPTY_MESSAGE, SEALED_TEXT, type Message } from '../../../protocol/messages'
import type { Work } from '../../dispatch/handler'
import { requireOverruling, requirePermission } from '../../dispatch/actor'
import { auditIn } from '../channels/audit'
import { requireHeard } from '../channels/reach'
import { withdrawNews } from '../channels/unread'
import { checkSealed } from '../epochs/sealed'
import { discardFiles } from '../files/files'
import { discardParcel } from '../parcels/parcels'
import { reindex } from '../search/indexing'
import { withdrawReply } from '../threads/followers'
import { requireRoot, withoutReply } from '../threads/threads'
import { requireUser } from '../users/users'
import type { AtMessage } from './access'
import { reviseMessage } from './messages'

type Change = Work & AtMessage

function refuseDeleted({ deleted }: Message): void {
  if (deleted) throw new ParlorError('conflict', 'That message has been deleted.')
}

export async function editMessage(change: Change, text: string, sealed?: string): Promise<Message> {
  const { db, now, actor, message, services } = change
  refuseDeleted(message)
  if (message.author_id !== actor.id) {
    throw new ParlorError('forbidden', 'Only its author can edit a message.')
  }
  await requireHeard(change, 'send')
  if (message.notice || message.call || message.poll_id) {
    throw new ParlorError('forbidden', 'Notices, calls and polls cannot be edited as messages.')
  }
  if (message.parcel)
    throw new ParlorError('forbidden', 'A message that another app sealed cannot be edited.')
  await checkSealed(change, sealed, !sealed || text !== '')
  if (text.trim() === '' && !message.files && !sealed) {
    throw new ParlorError('invalid_request', EMPTY_MESSAGE, { field: 'text' })
  }
  if (!sealed && text === message.text) return message
  const edited = await reviseMessage(change, services.runId, {
    ...message,
    ...(sealed ? { sealed, text: SEALED_TEXT } : { text }),
    edited_at: now,
  })
  await reindex(db, message.id)
  change.scrub()
  return edited
}

function tombstoneOf(message: Message): Message {
  const { id, channel_id, seq, revision, author_id, client_id, created_at } = message
  const place = { id, channel_id, seq, revision, author_id, client_id, created_at }
  return { ...place, text: '', deleted: true, in_thread: message.in_thread, thread: message.thread }
}

export async function deleteMessage(change: Change): Promise<Message> {
  const { db, actor, channel, message } = change
  const own = message.author_id === actor.id
  if (!own) {
    requirePermission(actor, 'manage_messages', channel)
    const author = await requireUser(db, message.author_id)
    if (!author.deleted) requireOverruling(actor, author, channel)
  }
  if (message.deleted) return message
  if (!own) await auditIn(change, { action: 'message.delete', user_id: message.author_id })
  return eraseMessage(change, message)
}

/** Leaves a tombstone in place of a message that is not deleted yet. Asks for no permission. */
export async function eraseMessage(work: Work, message: Message): Promise<Message> {
  const { db, services } = work
  const { runId } = services
  const tombstone = await reviseMessage(work, runId, tombstoneOf(message), 'message.deleted')
  await reindex(db, message.id)
  await db
    .deleteFrom('mentions')
    .where('channel_id', '=', message.channel_id)
    .where('seq', '=', message.seq)
    .execute()
  if (message.files) await discardFiles(work, { holder_id: message.id })
  if (message.parcel) await discardParcel(work, message.id)
  await withdrawNews(work, message)
  if (message.in_thread) {
    await withdrawReply(work, message.in_thread.id, message)
    const root = await requireRoot(db, message.channel_id, message.in_thread.id)
    await reviseMessage(work, runId, await withoutReply(db, root))
  }
  work.scrub()
  return tombstone
}

export async function react(change: Change, emoji: string, on: boolean): Promise<Message> {
  const { actor, message, services } = change
  // Taking a reaction back is like deleting one's own message, which anyone may.
  if (on) await requireHeard(change, 'react')
  await checkSealed(change, null, on)
  const earlier = message.reactions ?? []
  const known = earlier.find((reaction) => reaction.emoji === emoji)
  if ((known?.user_ids.includes(actor.id) ?? false) === on) return message
  refuseDeleted(message)
  const most = services.limits.reactions_per_message
  if (!known && earlier.length >= most) {
    throw new ParlorError(
      'limit_exceeded',
      `A message can have at most ${most} different reactions.`,
      {
        limit: 'reactions_per_message',
      },
    )
  }
  const others = known?.user_ids.filter((id) => id !== actor.id) ?? []
  const changed = { emoji, user_ids: on ? [...others, actor.id] : others }
  const all = known ? earlier.map((one) => (one === known ? changed : one)) : [...earlier, changed]
  const left = all.filter(({ user_ids }) => user_ids.length > 0)
  const reactions = left.length > 0 ? left : undefined
  return reviseMessage(change, services.runId, { ...message, reactions })
}

export async function reactSealed(change: Change, sealed: string | null): Promise<Message> {
  const { actor, message, services } = change
  const { [actor.id]: earlier, ...others } = message.sealed_reactions ?? {}
  if (!sealed && !earlier) return message
  if (sealed) await requireHeard(change, 'react')
  refuseDeleted(message)
  await checkSealed(change, sealed, false)
  const all = sealed ? { ...message.sealed_reactions, [actor.id]: sealed } : others
  const sealed_reactions = Object.keys(all).length > 0 ? all : undefined
  return reviseMessage(change, services.runId, { ...message, sealed_reactions })
}

export async function pin(change: Change, on: boolean): Promise<Message> {
  const { db, now, message, services } = change
  await requireHeard(change, 'pin')
  if ((message.pinned_at !== undefined) === on) return message
  refuseDeleted(message)
  if (!on) return reviseMessage(change, services.runId, { ...message, pinned_at: undefined })

  const { count, latest } = await db
    .selectFrom('messages')
    .select(({ fn }) => [fn.countAll().as('count'), fn.max('pinned_at').as('latest')])
    .where('channel_id', '=', message.channel_id)
    .where('pinned_at', 'is not', null)
    .executeTakeFirstOrThrow()
  const most = services.limits.pins_per_channel
  if (Number(count) >= most) {
    throw new ParlorError(
      'limit_exceeded',
      `A conversation can have at most ${most} pins. Unpin a message first.`,
      {
        limit: 'pins_per_channel',
      },
    )
  }
  // Two pins within a millisecond still have an order.
  const pinned_at = Math.max(now, Number(latest) + 1)
  return reviseMessage(change, services.runId, { ...message, pinned_at })
}
