import type { InChannel } from '../../dispatch/permissions'
import type { Unit } from '../../store/store'
import { audit, type Deed } from '../oversight/audit'

/** How someone runs a hidden channel of their own making is not for the log's readers to know. */
export async function auditIn(work: Unit & InChannel, deed: Omit<Deed, 'channel'>): Promise<void> {
  const { actor, channel } = work
  if (channel.kind !== 'public' && channel.created_by === actor.id) return
  await audit(work, actor.id, { ...deed, channel })
}
