import type { Message } from '../../../protocol/messages'
import type { Services } from '../../services'

/**
 * Runs a read of many messages against the user's allowance. Its size is known only afterwards,
 * so it may overdraw, and the next one waits. Call it within a turn of the store, so that reads
 * from several sockets cannot all pass before the first is paid for.
 */
export async function metered<Result extends { messages: Message[] }>(
  { allowances }: Services,
  userId: string,
  read: () => Promise<Result>,
): Promise<Result> {
  await allowances.spend('history_characters_per_second', userId)
  const result = await read()
  const characters = result.messages.reduce(
    (sum, { text, sealed }) => sum + (sealed ?? text).length,
    0,
  )
  await allowances.charge('history_characters_per_second', userId, characters)
  return result
}
