import { readdir, readFile, statfs } from 'node:fs/promises'

export interface Usage {
  memoryBytes: number
  /** Of its processes, and of those that they have waited for. */
  cpuMs: number
}

const TICK_MS = 10
/** Estimates of the kernel's memory, which it does not tell for a namespace. */
const FILE_BYTES = 1024
const BUFFER_BYTES = 512 * 1024

/** A process may end at any moment. */
function readIfThere(path: string): Promise<string> {
  return readFile(path, 'utf8').catch(() => '')
}

function memoryIn(status: string): number {
  const sizes = [...status.matchAll(/^(?:RssAnon|VmSwap|VmPTE):\s+(\d+) kB$/gm)]
  return sizes.reduce((sum, [, kibibytes]) => sum + Number(kibibytes) * 1024, 0)
}

async function memoryOf(folder: string): Promise<number> {
  const bytes = memoryIn(await readIfThere(`${folder}/status`))
  if (bytes > 0) return bytes
  // A process whose first thread has ended shows its memory in the others only.
  for (const thread of await readdir(`${folder}/task`).catch(() => [])) {
    const held = memoryIn(await readIfThere(`${folder}/task/${thread}/status`))
    if (held > 0) return held
  }
  return 0
}

async function cpuOf(folder: string): Promise<number> {
  const stat = await readIfThere(`${folder}/stat`)
  // The name before the bracket is the process's own choice.
  const times = stat
    .slice(stat.lastIndexOf(')') + 2)
    .split(' ')
    .slice(11, 15)
  return times.reduce((sum, ticks) => sum + Number(ticks) * TICK_MS, 0)
}

/** Reads the sandbox's own /proc, which lists its processes and no others. Throws if it cannot. */
export async function measure(root: string): Promise<Usage> {
  const [names, disk, sockets, ptys] = await Promise.all([
    readdir(`${root}/proc`),
    statfs(`${root}/home`),
    readFile(`${root}/proc/1/net/sockstat`, 'utf8'),
    readdir(`${root}/dev/pts`),
  ])
  const buffers = Number(/^sockets: used (\d+)/.exec(sockets)?.[1] ?? 0) + ptys.length
  const files = (disk.blocks - disk.bfree) * disk.bsize + (disk.files - disk.ffree) * FILE_BYTES
  const usage: Usage = { memoryBytes: files + buffers * BUFFER_BYTES, cpuMs: 0 }
  // One at a time, to leave the thread pool to the server's other work.
  for (const pid of names.filter((name) => /^\d+$/.test(name))) {
    const folder = `${root}/proc/${pid}`
    const [bytes, ms] = await Promise.all([memoryOf(folder), cpuOf(folder)])
    usage.memoryBytes += bytes
    usage.cpuMs += ms
  }
  return usage
}
