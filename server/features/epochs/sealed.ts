import { epochOf } from '../../../protocol/crypto/statements'
import { ParlorError } from '../../../protocol/errors'
import type { Work } from '../../dispatch/handler'
import type { InChannel } from '../../dispatch/permissions'
import { latestEpoch, rosterOf, staleEpoch } from './roster'

export function encryptionRequired(): ParlorError {
  return new ParlorError(
    'encryption_required',
    'This conversation is end-to-end encrypted, and takes no plain text. Use an up-to-date Parlor app.',
  )
}

/**
 * For every method that carries words. An encrypted conversation takes them sealed only, and only
 * under an epoch that holds each of its devices and no other: so whatever is stored can be read.
 */
export async function checkSealed(
  { db, channel }: Pick<Work & InChannel, 'db' | 'channel'>,
  sealed: string | null | undefined,
  hasPlainText: boolean,
): Promise<void> {
  if (channel.encrypted_seq === null) {
    if (sealed)
      throw new ParlorError('conflict', 'This conversation is not encrypted.', { field: 'sealed' })
    return
  }
  if (hasPlainText) throw encryptionRequired()
  if (!sealed) return
  const latest = await latestEpoch(db, channel.id)
  if (latest?.id !== epochOf(sealed) || latest.roster_id !== (await rosterOf(db, channel.id)).id) {
    throw staleEpoch()
  }
}
