import type { Accounts } from '../../client/accounts'
import type { CallSummary } from '../../client/alerts/summary'
import { log } from '../log'

/** Hangs up, leaves or declines, whichever fits. */
export function endCall(accounts: Accounts, { account_id, channel_id, state }: CallSummary): void {
  const { client } = accounts.get(account_id)
  if (!channel_id || state !== 'incoming') return client.hangUp()
  client
    .request('voice.decline', { channel_id })
    .catch((error: unknown) => log.warn(error, 'A group’s call could not be declined'))
}
