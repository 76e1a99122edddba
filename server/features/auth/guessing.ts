import { hasCode } from '../../../protocol/errors'
import type { Request } from '../../dispatch/handler'

const lastInLine = new Map<string, Promise<unknown>>()

function oneAtATime<Result>(key: string, work: () => Promise<Result>): Promise<Result> {
  const result = (lastInLine.get(key) ?? Promise.resolve()).then(work)
  const settled = Promise.allSettled([result]).then(() => {
    if (lastInLine.get(key) === settled) lastInLine.delete(key)
  })
  lastInLine.set(key, settled)
  return result
}

/**
 * Runs a check of a password or a code. It is paid for first and refunded unless it was wrong.
 * Checks from one address wait for each other, so that many right ones never overdraw the
 * allowance. The address is part of every key: nobody can lock another person out from afar.
 */
export function asGuess<Result>(
  { caller: { address }, services: { allowances } }: Request<unknown>,
  subject: string,
  check: () => Promise<Result>,
): Promise<Result> {
  if (!allowances.enforced) return check()

  const charged = async (
    name: 'guesses' | 'guesses_per_address',
    key: string,
    work: () => Promise<Result>,
  ): Promise<Result> => {
    await allowances.spend(name, key)
    let wrong = false
    try {
      return await work()
    } catch (error) {
      wrong = hasCode(error, 'bad_credentials', 'code_wrong')
      throw error
    } finally {
      if (!wrong) await allowances.refund(name, key)
    }
  }
  return oneAtATime(address, () =>
    charged('guesses_per_address', address, () =>
      charged('guesses', `${address} ${subject}`, check),
    ),
  )
}
