import { reads, writes } from '../../dispatch/handler'
import { Groups } from '../../groups'
import type { Db } from '../../store/tables'
import { requireUser } from '../users/users'
import { keyedMembers } from './access'

const WANTS_AT_ONCE = 10_000

async function existing(db: Db, channelId: string, epochIds: string[]): Promise<string[]> {
  if (epochIds.length === 0) return []
  const found = db.selectFrom('epochs').select('id').where('channel_id', '=', channelId)
  return (await found.where('id', 'in', epochIds).execute()).map(({ id }) => id)
}

export const sharingHandlers = [
  writes(
    'epoch.want',
    keyedMembers,
    async ({ db, emit, actor, params, holderId }) => {
      const { channel_id, epoch_ids, refused } = params
      const own = { channel_id, user_id: actor.id, holder_id: holderId }
      await db
        .deleteFrom('epoch_keys')
        .where((row) => row.and(own))
        .where('epoch_id', 'not in', ['', ...epoch_ids])
        .execute()
      // `given_by` stays, or a broken device that answers first would keep the others from answering.
      const reopened = await db
        .updateTable('epoch_keys')
        .set({ box: null })
        .where((row) => row.and(own))
        .where('epoch_id', 'in', ['', ...refused])
        .returning('epoch_id')
        .execute()
      const wanted = await existing(db, channel_id, epoch_ids)
      if (wanted.length === 0) return {}
      const added = await db
        .insertInto('epoch_keys')
        .values(wanted.map((epoch_id) => ({ ...own, epoch_id, device_id: actor.deviceId })))
        .onConflict((conflict) => conflict.doNothing())
        .returning('epoch_id')
        .execute()
      if (added.length + reopened.length > 0) {
        emit(
          { kind: 'channel', channelId: channel_id },
          { type: 'epoch.wanted', payload: { channel_id } },
        )
      }
      return {}
    },
    'changes_per_second',
  ),

  reads('epoch.wants', keyedMembers, async ({ db, actor, channel }) => {
    const members = db.selectFrom('members').select('user_id').where('channel_id', '=', channel.id)
    const rows = await db
      .selectFrom('epoch_keys')
      .innerJoin('device_keys', 'device_keys.device_id', 'epoch_keys.device_id')
      .select(['certificate', 'epoch_id'])
      .where('channel_id', '=', channel.id)
      .where('box', 'is', null)
      .where('epoch_keys.user_id', 'in', members)
      .where('epoch_keys.device_id', '!=', actor.deviceId)
      .where('given_by', 'is distinct from', actor.deviceId)
      .limit(WANTS_AT_ONCE)
      .execute()
    const wants = new Groups<string>()
    for (const { certificate, epoch_id } of rows) wants.add(certificate!, epoch_id)
    return {
      wants: wants
        .keys()
        .map((certificate) => ({ certificate, epoch_ids: [...wants.of(certificate)] })),
    }
  }),

  writes(
    'epoch.share',
    keyedMembers,
    async ({ db, emit, actor, params }) => {
      const { channel_id, holder_id } = params
      const offered = params.keys.map(({ epoch_id }) => epoch_id)
      const real = await existing(db, channel_id, offered)
      const keys = params.keys.filter(({ epoch_id }) => real.includes(epoch_id))
      const escrow = holder_id === (await requireUser(db, actor.id)).recovery_id
      const served = new Set<string>()
      for (const { epoch_id, box } of keys) {
        const place = { channel_id, holder_id, epoch_id }
        if (escrow) {
          await db
            .insertInto('epoch_keys')
            .values({ ...place, user_id: actor.id, box })
            .onConflict((conflict) =>
              conflict
                .columns(['channel_id', 'user_id', 'holder_id', 'epoch_id'])
                .doUpdateSet({ box }),
            )
            .execute()
          continue
        }
        const waiting = db
          .updateTable('epoch_keys')
          .set({ box, given_by: actor.deviceId })
          .where('box', 'is', null)
          .where('given_by', 'is distinct from', actor.deviceId)
        const rows = await waiting
          .where((row) => row.and(place))
          .returning('user_id')
          .execute()
        for (const { user_id } of rows) served.add(user_id)
      }
      emit(
        { kind: 'users', userIds: [...served] },
        { type: 'epoch.shared', payload: { channel_id, holder_id } },
      )
      return {}
    },
    'changes_per_second',
  ),

  reads('epoch.keys', keyedMembers, async ({ db, actor, params, holderId }) => {
    const { channel_id, holder, epoch_ids } = params
    const holder_id = holder === 'device' ? holderId : (await requireUser(db, actor.id)).recovery_id
    if (!holder_id || epoch_ids.length === 0) return { keys: [] }
    const rows = await db
      .selectFrom('epoch_keys')
      .select(['epoch_id', 'box'])
      .where((row) => row.and({ channel_id, user_id: actor.id, holder_id }))
      .where('epoch_id', 'in', epoch_ids)
      .execute()
    return { keys: rows.flatMap(({ epoch_id, box }) => (box ? [{ epoch_id, box }] : [])) }
  }),
]
