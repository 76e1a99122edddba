import type { Channel } from '../../../protocol/channels'
import type { AuditEntry } from '../../../protocol/oversight'
import { fold } from '../../../protocol/text/fold'
import { allows, requireAbove, requireConfirmed, requirePermission } from '../../dispatch/actor'
import { writes, writesAfter, type Work } from '../../dispatch/handler'
import { permitted, viewersWho, type InChannel } from '../../dispatch/permissions'
import type { ChannelRow } from '../../store/tables'
import { encryptionRequired } from '../epochs/sealed'
import { audit } from '../oversight/audit'
import { reconsidering } from '../roles/reconsider'
import { auditIn } from './audit'
import {
  announceChannel,
  asSeenBy,
  checkNameFree,
  checkRoom,
  findChannelRow,
  fromOutside,
  replyWith,
  storeChannel,
} from './channels'
import { clearChannel } from './clear'
import { makeLock } from './lock'
import { eraseChannel, openChannel, removeMember } from './members'
import { changingPrivacy, checkPrivacy } from './privacy'
import { requirePerson } from './reach'
import {
  checkRestrictable,
  overridden,
  refuseDirect,
  refuseFixed,
  restricted,
  UNRESTRICTED,
} from './restrictions'
import { updaters } from './updaters'

const ACCESS = ['kind', 'password_hash', 'min_rank', 'read_only', 'overrides'] as const

/** The news follows the new access, so that whoever has just lost sight hears none of it. */
async function changeChannel(work: Work & InChannel, after: ChannelRow): Promise<Channel> {
  const { db, actor, channel: before } = work
  const store = (): Promise<void> => storeChannel(db, after)
  if (ACCESS.every((column) => before[column] === after[column])) await store()
  else {
    await changingPrivacy(work, after, () => reconsidering(work, { channelId: after.id }, store))
    // A temporary channel goes if that left it without members.
    if (!(await findChannelRow(db, after.id))) return fromOutside(after)
  }
  return asSeenBy(await announceChannel(work, after), actor.id)
}

function differences(before: ChannelRow, after: ChannelRow): AuditEntry['details'] {
  const details: AuditEntry['details'] = {}
  if (before.name !== after.name) details.renamed = true
  if (before.description !== after.description) details.described = true
  if (before.password_hash !== after.password_hash) details.locked = after.password_hash !== null
  for (const flag of ['read_only', 'polls_enabled'] as const) {
    if (before[flag] !== after[flag]) details[flag] = after[flag] === 1
  }
  for (const setting of ['kind', 'min_rank', 'slow_ms', 'questions'] as const) {
    if (before[setting] !== after[setting]) details[setting] = after[setting]
  }
  return details
}

/** Making a channel, and what those who keep it can do to it. */
export const keepingHandlers = [
  writesAfter('channel.create', permitted('create_channels'), makeLock, async (request) => {
    const { db, actor, params, passwordHash, services } = request
    // Or its creator would be in a channel that they cannot see.
    if (params.kind === 'public' && !allows(actor, 'manage_channels'))
      requirePermission(actor, 'view')
    await checkRoom(db, actor.id, services.limits.channels)
    await checkNameFree(db, actor, params.name)
    const given = {
      name: params.name,
      description: params.description,
      kind: params.kind,
      voice: params.voice ? 1 : 0,
      temporary: params.temporary ? 1 : 0,
      created_by: actor.id,
      ...restricted(actor, UNRESTRICTED, params, passwordHash),
    } as const
    return { channel: await openChannel(request, given, [actor.id]) }
  }),

  writesAfter(
    'channel.update',
    updaters,
    makeLock,
    async (request) => {
      const { db, actor, params, passwordHash, channel: row } = request
      const { name = row.name, description = row.description, questions = row.questions } = params
      if (params.questions && row.encrypted_seq !== null) throw encryptionRequired()
      if (name !== row.name) refuseFixed(row, 'renamed')
      if (row.kind !== 'group' && fold(name) !== row.name_key) await checkNameFree(db, actor, name)
      const after: ChannelRow = {
        ...row,
        kind: params.kind ?? row.kind,
        name,
        description,
        questions,
        polls_enabled: (params.polls_enabled ?? row.polls_enabled) ? 1 : 0,
        ...restricted(actor, row, params, passwordHash),
      }
      await checkPrivacy(request, after)
      checkRestrictable(after)
      const details = differences(row, after)
      // What becomes public is no longer its creator's own affair.
      const channel = { ...row, kind: after.kind === 'public' ? after.kind : row.kind }
      if (Object.keys(details).length > 0)
        await auditIn({ ...request, channel }, { action: 'channel.update', details })
      return replyWith(await changeChannel(request, after), request.actor)
    },
    'changes_per_second',
  ),

  writes(
    'channel.override',
    viewersWho('manage_channels'),
    async (request) => {
      const { role_id, allow, deny } = request.params
      const after = overridden(request, request.params)
      const role = request.actor.roles.find(({ id }) => id === role_id)!.name
      const details = {
        role,
        allow: [...new Set(allow)].join(', '),
        deny: [...new Set(deny)].join(', '),
      }
      await auditIn(request, { action: 'channel.override', details })
      return replyWith(await changeChannel(request, after), request.actor)
    },
    'changes_per_second',
  ),

  writes('channel.delete', viewersWho('manage_channels'), async (request) => {
    refuseFixed(request.channel, 'deleted')
    await auditIn(request, { action: 'channel.delete' })
    await eraseChannel(request, request.channel)
    return {}
  }),

  writes(
    'channel.clear',
    viewersWho('clear_channels'),
    async (request) => {
      const { actor, channel, services } = request
      refuseDirect(channel, 'cleared')
      requireConfirmed(actor, services.limits)
      await audit(request, actor.id, { action: 'channel.clear', channel })
      return replyWith(asSeenBy(await clearChannel(request, channel), actor.id), actor)
    },
    'changes_per_second',
  ),

  writes(
    'channel.kick',
    viewersWho('manage_people'),
    async (request) => {
      const { db, actor, channel, params, services } = request
      const { user_id } = params
      refuseFixed(channel, 'closed to anyone')
      requireAbove(actor, await requirePerson(db, user_id), channel)
      await auditIn(request, { action: 'channel.kick', user_id })
      services.lounge.putOut(request, channel.id, user_id)
      return replyWith(asSeenBy(await removeMember(request, user_id), actor.id), actor)
    },
    'changes_per_second',
  ),
]
