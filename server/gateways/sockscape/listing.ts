import { createHash } from 'node:crypto'
import { hasCode } from '../../../protocol/errors'
import type { Session } from '../session'
import { LARGEST_U16, MOST_REGIONS, u16 } from './packets'

export const PROTOCOL = 'sockscape'

const MOST_SERVERS = Math.floor((MOST_REGIONS - 1) / 3)

interface Listed {
  address: string
  name: string
  users: number
}

/** The slaves, and after them the Parlor servers, if this one is a directory. */
async function listed(session: Session): Promise<Listed[]> {
  const { endpoints } = await session.request('directory.endpoints', { protocol: PROTOCOL })
  const slaves = endpoints.map((one) => ({ ...one, address: `${one.host} ${one.port}` }))
  try {
    const { servers } = await session.request('directory.list', {})
    return [...slaves, ...servers.map((one) => ({ ...one, address: one.url }))]
  } catch (error) {
    if (hasCode(error, 'not_found')) return slaves
    throw error
  }
}

/** A server's id follows from its address, so that it outlasts a restart of either side. */
export async function listRegions(session: Session, named: boolean): Promise<(Buffer | string)[]> {
  const servers = (await listed(session)).slice(0, MOST_SERVERS)
  const taken = new Set([0])
  const regions = servers.flatMap(({ address, name, users }) => {
    let id = createHash('sha256').update(address).digest().readUInt16BE()
    while (taken.has(id)) id = (id + 1) & LARGEST_U16
    taken.add(id)
    return named ? [u16(id), name, u16(users)] : [u16(id), u16(users)]
  })
  return [u16(servers.length), ...regions]
}
