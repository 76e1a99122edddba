import { spawnSync } from 'node:child_process'
import { chmodSync, chownSync, cpSync, mkdirSync, readFileSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { expect, it } from 'vitest'
import { createBackup } from '../../server/backup/create'
import { keys } from '../../server/cli/options/declarations'
import { chooseOptions } from '../../server/cli/options/sources'
import { toServerOptions } from '../../server/cli/serve-options'
import { BIN, launch, listening, parlor } from '../support/cli'
import { signInAt, startTestServer, temporaryFolder } from '../support/server'
import { whyUnavailable } from '../support/system'
import { putFiles } from './folders'

const NOBODY = 65534
const inCheckout = (path: string) => fileURLToPath(new URL(`../../${path}`, import.meta.url))
const UNIT = inCheckout('deploy/parlor.service')
const CONFIG = readFileSync(inCheckout('deploy/parlor.toml'), 'utf8')

it('ships a unit that systemd’s analyser accepts and finds confined', ({ skip }) => {
  const reason = whyUnavailable('systemd-analyze')
  if (reason) skip(reason)
  const analyse = (...args: string[]) =>
    spawnSync('systemd-analyze', [...args, UNIT], { encoding: 'utf8' })
  const { status, stderr } = analyse('verify')
  expect([status, stderr]).toEqual([0, expect.not.stringContaining('parlor')])
  expect(analyse('security', '--offline=true', '--threshold=20').status).toBe(0)
})

it('ships a config file whose commented options are all valid', () => {
  const folder = temporaryFolder()
  putFiles(folder, { all: CONFIG.replace(/^# (\w+ = )/gm, '$1') })
  const options = toServerOptions(chooseOptions(keys, { config: join(folder, 'all') }, {}))
  expect(options).toMatchObject({ behindProxy: true, smtp: { port: 465 } })
})

/** A copy that every user can run, as the checkout may be in a private home. */
function installInto(root: string) {
  const packages = ['@node-rs', '@photostructure', 'node-gyp-build']
  for (const name of packages) {
    cpSync(inCheckout(`node_modules/${name}`), join(root, 'node_modules', name), {
      recursive: true,
    })
  }
  cpSync(BIN, join(root, 'parlor.cjs'))
  cpSync(process.execPath, join(root, 'node'))
  symlinkSync('parlor.cjs', join(root, 'parlor'))
}

it('runs the unit’s command without privileges, on data that root restored', async ({ skip }) => {
  const reason = whyUnavailable('linux')
  if (reason) skip(reason)
  const laptop = await startTestServer({ tls: true })
  await laptop.addUser('Ada')
  const file = join(temporaryFolder(), 'laptop.parlor-backup')
  await createBackup(laptop.options.data, file)

  const root = temporaryFolder()
  const [state, config] = [join(root, 'state'), join(root, 'parlor.toml')]
  installInto(root)
  const local = CONFIG.replace('/var/lib/parlor', state).replace('7275', '0')
  putFiles(root, { 'parlor.toml': local.replace('"0.0.0.0"', '"127.0.0.1"') })
  mkdirSync(state, { mode: 0o700 })
  chmodSync(root, 0o755)
  const user = process.getuid!() === 0 ? { uid: NOBODY, gid: NOBODY } : {}
  if (user.uid) chownSync(state, NOBODY, NOBODY)
  expect((await parlor(['restore', file, '--config', config])).code).toBe(0)

  const line = /^ExecStart=(.*)$/m.exec(readFileSync(UNIT, 'utf8'))![1]!
  const command = line.split(' ').map((word) => word.replace('/etc/parlor/parlor.toml', config))
  const run = await listening(launch(command, { ...user, cwd: state, env: { PATH: root } }))
  expect(readFileSync(`/proc/${run.child.pid}/status`, 'utf8')).toMatch(/^Uid:\t[1-9]/m)
  const ada = await signInAt(run.url, 'Ada')
  run.child.kill('SIGHUP')
  expect((await ada.say('after a reload')).seq).toBe(1)
  run.child.kill('SIGTERM')
  expect(await run.exited).toBe(0)
})
