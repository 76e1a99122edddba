import { ParlorError } from '../../../protocol/errors'
import { requirePermission } from '../../dispatch/actor'
import { channelMembers, type InChannel, type Rule } from '../../dispatch/permissions'
import { requireReachable } from '../channels/reach'
import { refuseDirect } from '../channels/restrictions'
import { requireRegistered } from '../keys/holders'

export interface Keyed extends InChannel {
  holderId: string
}

/** A device with keys, of a member of an encrypted conversation who may add whom it names. */
export const keyedMembers: Rule<{ channel_id: string; add_user_id?: string }, Keyed> = {
  public: false,
  async grant(db, actor, params) {
    const found = await channelMembers.grant(db, actor, params)
    const { channel } = found
    if (channel.encrypted_seq === null)
      throw new ParlorError('conflict', 'This conversation is not encrypted.')
    if (params.add_user_id) {
      refuseDirect(channel, 'opened to others')
      requirePermission(actor, 'add_people', channel)
      await requireReachable(db, actor.id, params.add_user_id)
    }
    return { ...found, holderId: await requireRegistered(db, actor) }
  },
}
