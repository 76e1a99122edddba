import { claim } from '../protocol/directory'
import { hasCode, ParlorError } from '../protocol/errors'
import { limits } from '../protocol/limits'
import { formatLink, isLoopback, parseLink } from '../protocol/links'
import type { Browsed, Found } from './bridge-finding'
import { Connection } from './connection'
import type { Dial } from './socket'

const ANSWER_MS = 15_000

/** Null for a claim that is unfit to show. Only what runs on this computer may point at it. */
export function toFound(claimed: unknown, fromLoopback: boolean): Found | null {
  const { data } = claim.safeParse(claimed)
  if (!data) return null
  const { name, url, pin } = data
  const { host, hostname } = new URL(url)
  if (isLoopback(hostname) && !fromLoopback) return null
  return { name, address: host, link: formatLink({ url, pin, ticket: null }) }
}

function readAddress(typed: string): ReturnType<typeof parseLink> {
  try {
    return { ...parseLink(typed), ticket: null }
  } catch {
    throw new ParlorError('invalid_link', 'Paste the directory’s whole address.')
  }
}

export async function browseDirectory(dial: Dial, typed: string): Promise<Browsed> {
  const address = readAddress(typed)
  const { host, hostname } = new URL(address.url)
  const unheard = { event: (): void => undefined, lost: (): void => undefined }
  const connection = new Connection(dial, address, unheard)
  const deadline = setTimeout(() => connection.close(), ANSWER_MS)
  try {
    await connection.greeting
    const { name, servers } = await connection.request('directory.list', {})
    return {
      name: claim.shape.name.safeParse(name).data ?? host,
      link: formatLink(address),
      servers: servers.slice(0, limits.directory_keys).flatMap((entry) => {
        const found = toFound(entry, isLoopback(hostname))
        const { users, capacity, joining } = entry
        return found ? [{ ...found, users, capacity, joining }] : []
      }),
    }
  } catch (error) {
    if (!hasCode(error, 'unknown_method')) throw error
    throw new ParlorError('unknown_method', `${host} needs an update to be a directory.`)
  } finally {
    clearTimeout(deadline)
    connection.close()
  }
}
