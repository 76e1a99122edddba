import { reads, writes } from '../../dispatch/handler'
import { channelMembers, permitted, signedIn } from '../../dispatch/permissions'
import { parcelsIn } from './parcels'
import { sendParcel } from './send'

const HISTORY = 'history_characters_per_second'

export const parcelHandlers = [
  writes(
    'parcel.send',
    channelMembers,
    async (request) => ({ message: await sendParcel(request, request.params) }),
    'sends_per_second',
  ),

  reads('parcel.list', channelMembers, async ({ db, actor, params, services: { allowances } }) => {
    await allowances.spend(HISTORY, actor.id)
    const parcels = await parcelsIn(db, params.channel_id, params.message_ids)
    const characters = parcels.reduce((sum, { contents = '' }) => sum + contents.length, 0)
    await allowances.charge(HISTORY, actor.id, characters)
    return { parcels }
  }),

  writes(
    'parcel.set_keys',
    permitted('direct'),
    async ({ db, actor, params, scrub }) => {
      const keys = { ...params, stored_by: actor.deviceId }
      await db
        .insertInto('parcel_keys')
        .values({ user_id: actor.id, ...keys })
        .onConflict((conflict) => conflict.column('user_id').doUpdateSet(keys))
        .execute()
      scrub()
      return {}
    },
    'key_changes_per_hour',
  ),

  reads('parcel.keys', signedIn, async ({ db, actor, params: { user_id } }) => {
    const row = await db
      .selectFrom('parcel_keys')
      .selectAll()
      .where('user_id', '=', user_id)
      .executeTakeFirst()
    const own = row?.user_id === actor.id && (!actor.scope || row.stored_by === actor.deviceId)
    return { public_key: row?.public_key ?? '', private_key: own ? row.private_key : '' }
  }),
]
