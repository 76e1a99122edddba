import { spawn, type ChildProcess } from 'node:child_process'
import { once } from 'node:events'
import { appendFileSync, mkdirSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { attempt } from '../../../scripts/programs'
import { isRoot } from '../../../scripts/system/user'
import { faultCode } from '../../../server/faults'

const MOUNT = 'for disk; do mount -t tmpfs -o size=96m tmpfs "$disk" || exit; done; echo; exec cat'
const FILLER = 'filler'

const unshareFlags = (): string[] => [...(isRoot() ? [] : ['--map-root-user']), '--mount']

/** Why no disk can be filled on this system, or null. */
export function whyNoSmallDisks(): string | null {
  if (process.platform !== 'linux') return 'mount namespaces exist on Linux only'
  const trial = attempt('unshare', [...unshareFlags(), 'mount', '-t', 'tmpfs', 'tmpfs', '/mnt'])
  return trial.ok ? null : `this user cannot mount a tmpfs in a namespace (${trial.reason})`
}

/** A small tmpfs for each process, in a mount namespace that ends with the run. Else plain folders. */
export class Disks {
  private holder: ChildProcess | null = null

  constructor(private readonly folder: string) {}

  async open(names: string[], small: boolean): Promise<void> {
    const paths = names.map((name) => this.inside(name))
    for (const path of paths) mkdirSync(path)
    if (!small) return
    const holder = spawn('unshare', [...unshareFlags(), 'sh', '-c', MOUNT, 'sh', ...paths], {
      stdio: ['pipe', 'pipe', 'inherit'],
    })
    this.holder = holder
    await once(holder.stdout, 'readable')
    if (holder.stdout.read() === null) throw new Error('The disks could not be mounted.')
  }

  /** What to put before a command, so that it sees the disks. */
  get entrance(): string[] {
    if (!this.holder) return []
    const user = isRoot() ? [] : ['--user', '--preserve-credentials']
    return ['nsenter', `--target=${this.holder.pid}`, ...user, '--mount']
  }

  inside(name: string): string {
    return join(this.folder, name)
  }

  outside(name: string): string {
    return (this.holder ? `/proc/${this.holder.pid}/root` : '') + this.inside(name)
  }

  fill(name: string): void {
    if (!this.holder) throw new Error('Only a small disk may be filled.')
    const megabyte = Buffer.alloc(2 ** 20)
    try {
      for (;;) appendFileSync(join(this.outside(name), FILLER), megabyte)
    } catch (error) {
      if (faultCode(error) !== 'ENOSPC') throw error
    }
  }

  free(name: string): void {
    rmSync(join(this.outside(name), FILLER))
  }

  close(): void {
    this.holder?.kill()
  }
}
