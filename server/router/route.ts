import { execFile } from 'node:child_process'
import { createSocket } from 'node:dgram'
import { once } from 'node:events'
import { readFile } from 'node:fs/promises'
import { isIPv4 } from 'node:net'
import { join } from 'node:path'
import { promisify } from 'node:util'
import type { Route } from '../../protocol/router'
import { PATIENCE_MS } from './router'

const DISCARD_PORT = 9

/** The default gateway of the lowest metric, from the routing table as each system prints it. */
export function readGateway(platform: NodeJS.Platform, table: string): string | null {
  const routes = table.split('\n').flatMap((line) => {
    const cells = line.trim().split(/\s+/)
    if (platform === 'linux') {
      if (cells[1] !== '00000000' || cells[7] !== '00000000') return []
      const gateway = Buffer.from(cells[2]!, 'hex').reverse().join('.')
      return { gateway, metric: Number(cells[6]) }
    }
    if (platform === 'win32') {
      if (cells[0] !== '0.0.0.0' || cells[1] !== '0.0.0.0' || cells.length !== 5) return []
      return { gateway: cells[2]!, metric: Number(cells[4]) }
    }
    return cells[0] === 'gateway:' ? { gateway: cells[1] ?? '', metric: 0 } : []
  })
  const usable = routes.filter(({ gateway }) => isIPv4(gateway) && gateway !== '0.0.0.0')
  return usable.sort((a, b) => a.metric - b.metric)[0]?.gateway ?? null
}

async function routingTable(): Promise<string> {
  if (process.platform === 'linux') return readFile('/proc/net/route', 'utf8')
  const [program, args]: [string, string[]] =
    process.platform === 'win32'
      ? [join(process.env.SystemRoot ?? 'C:\\Windows', 'System32', 'route.exe'), ['print', '-4']]
      : ['/sbin/route', ['-n', 'get', 'default']]
  const options = { timeout: PATIENCE_MS, windowsHide: true }
  return (await promisify(execFile)(program, args, options)).stdout
}

/** Sends nothing: connecting a UDP socket only makes the system choose its source address. */
export async function findRoute(): Promise<Route | null> {
  const socket = createSocket('udp4')
  try {
    const gateway = readGateway(process.platform, await routingTable())
    if (!gateway) return null
    socket.connect(DISCARD_PORT, gateway)
    await once(socket, 'connect')
    return { own: socket.address().address, gateway }
  } catch {
    return null
  } finally {
    socket.close()
  }
}
