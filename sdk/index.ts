import { retryWait } from '../client/backoff'
import { Connection } from '../client/connection'
import type { AccountState } from '../client/state'
import { dial } from '../node/dial'
import { hasCode, ParlorError, toFailure } from '../protocol/errors'
import { parseLink, type ServerAddress } from '../protocol/links'
import { ConnectedBot } from './bot'
import type { Connect } from './face'
import { openShelf } from './shelf'

export { ParlorError }
export type * from './face'

type Identity = Pick<AccountState, 'server' | 'me'>

async function identify(address: ServerAddress, token: string): Promise<Identity> {
  const connection = new Connection(dial, address, { event: () => {}, lost: () => {} })
  try {
    const { version: _version, limits: _limits, ...server } = await connection.greeting
    return { server, me: (await connection.request('auth.resume', { token })).user }
  } catch (error) {
    if (!hasCode(error, 'invalid_request')) throw error
    throw new ParlorError('unauthenticated', 'That is too long for a token.')
  } finally {
    connection.close()
  }
}

async function identifyPatiently(address: ServerAddress, token: string): Promise<Identity> {
  for (let failures = 0; ; failures++) {
    try {
      return await identify(address, token)
    } catch (error) {
      if (!hasCode(error, 'offline', 'unavailable', 'rate_limited')) throw error
      const wait = retryWait(failures, toFailure(error).retry_after_ms)
      await new Promise((resolve) => setTimeout(resolve, wait))
    }
  }
}

export const connect: Connect = async ({ server, token: given, folder, wait = false }) => {
  const token = given?.trim()
  if (!server?.trim()) throw new ParlorError('invalid_link', 'Give the server’s URL or link.')
  if (!token) throw new ParlorError('unauthenticated', 'Give a token.')
  const { url, pin } = parseLink(server)
  const address = { url, pin }
  const identity = await (wait ? identifyPatiently : identify)(address, token)
  const shelf = await openShelf(folder, `${identity.server.id} ${identity.me.id}`)
  return ConnectedBot.open({ address, identity, shelf }, token)
}
