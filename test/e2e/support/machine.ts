import { execFile, spawn } from 'node:child_process'
import { once } from 'node:events'
import { mkdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { promisify } from 'node:util'

// /run and securityfs are covered so that no package script can reach systemd or AppArmor.
const MOUNTS = `
  set -e
  mount -t tmpfs layers "$1"
  for top in usr etc opt var; do
    mkdir "$1/$top" "$1/$top.work"
    mount -t overlay overlay -o "lowerdir=/$top,upperdir=$1/$top,workdir=$1/$top.work" "/$top"
  done
  mount -t tmpfs run /run
  [ ! -d /sys/kernel/security ] || mount -t tmpfs security /sys/kernel/security
  touch /var/lib/dpkg/lock /usr/bin/.writable
  echo ready
  read -r _`

/** This machine as seen from a mount namespace where all that is installed goes to memory. */
export async function isolatedMachine(folder) {
  const layers = join(folder, 'layers')
  mkdirSync(layers)
  const unshare = ['--mount', '--propagation', 'private']
  const holder = spawn('unshare', [...unshare, 'sh', '-c', MOUNTS, 'sh', layers])
  let complaint = ''
  holder.stderr.on('data', (chunk) => (complaint += chunk))
  const closed = once(holder, 'close')
  const ready = await Promise.race([once(holder.stdout, 'data'), closed.then(() => null)])
  if (!ready) return { obstacle: `system folders cannot be overlaid here: ${complaint.trim()}` }

  const enter = ['--target', String(holder.pid), '--mount']
  const run = async (...command) =>
    (await promisify(execFile)('nsenter', [...enter, ...command])).stdout.trim()
  const launcher = join(folder, 'installed-parlor')
  const script = `#!/bin/sh\nexec nsenter ${enter.join(' ')} parlor-desktop "$@"\n`
  writeFileSync(launcher, script, { mode: 0o755 })
  return {
    run,
    launcher,
    start: (command, env) => spawn('nsenter', [...enter, ...command], { env, stdio: 'ignore' }),
    installed: () => run('dpkg-query', '--show', '--showformat=${Version}', 'parlor-desktop'),
    close: () => (holder.stdin.end(), closed),
  }
}
