import { readdirSync, readFileSync } from 'node:fs'

/** Of all the threads of a process, in the kernel too. */
export function cpuMicroseconds(pid: number): number {
  const nanoseconds = readdirSync(`/proc/${pid}/task`).map((task) =>
    parseInt(readFileSync(`/proc/${pid}/task/${task}/schedstat`, 'utf8')),
  )
  return nanoseconds.reduce((sum, one) => sum + one, 0) / 1000
}

export function residentBytes(pid: number): number {
  return Number(/^VmRSS:\s*(\d+)/m.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1]) * 1024
}
