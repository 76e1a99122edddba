import { spawnSync } from 'node:child_process'
import { createPrivateKey } from 'node:crypto'
import { once } from 'node:events'
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { FuseV1Options, getCurrentFuseWire } from '@electron/fuses'
import { chromium } from '@playwright/test'
import { signManifest } from '../../main/updates/manifest'
import { makeKeyPair } from '../../scripts/packaging/signing'
import { openFeed } from './support/feed'
import { expect, needs, test } from './support/fixtures'
import { isolatedMachine } from './support/machine'

const NOTES = 'Calls ring <b>louder</b>.\nInvites last longer.'
const SLOW = { timeout: 60_000 }

let scratch, machine, feed, first, second

test.describe.configure({ mode: 'serial', timeout: 240_000 })

test.beforeAll(async () => {
  test.setTimeout(240_000)
  needs('desk', 'dpkg-deb', 'apt-get', 'nsenter', 'gio', 'xdg-open', 'update-desktop-database')
  scratch = mkdtempSync(join(tmpdir(), 'parlor-install-'))
  machine = await isolatedMachine(scratch)
  test.skip(machine.obstacle !== undefined, machine.obstacle)
  feed = await openFeed(scratch, NOTES)
  ;[first, second] = await Promise.all([feed.build('1.0.0'), feed.build('1.1.0')])
})

test.afterAll(async () => {
  feed?.close()
  await machine?.close?.()
  if (scratch) rmSync(scratch, { recursive: true, force: true })
})

async function installFirst() {
  await machine.run('dpkg', '--install', first.deb)
  feed.offer(first)
}

/** Every folder that the app or the desktop's tools write to, moved out of the real home. */
const homeIn = (folder) => ({
  XDG_CACHE_HOME: join(folder, 'cache'),
  XDG_DATA_HOME: join(folder, 'share'),
})
const installed = (folder) => ({ executable: machine.launcher, env: homeIn(folder) })
const settings = (app) => app.page.getByRole('dialog', { name: 'Settings' })
const windows = () =>
  spawnSync('xdotool', ['search', '--onlyvisible', '--class', '^parlor$'], { encoding: 'utf8' })
    .stdout.split('\n')
    .filter(Boolean)

/** For an app that the test did not start. Its lock names its process. */
async function stopAppOf(data) {
  const lock = join(data, 'SingletonLock')
  const pid = Number((await machine.run('readlink', lock)).split('-').at(-1))
  process.kill(pid, 'SIGTERM')
  await expect.poll(() => existsSync(`/proc/${pid}/exe`)).toBe(false)
}

/** The restarted app has the old one's flags, and so opens a debugging port of its own. */
async function follow(app, restart) {
  const portFile = join(app.data, 'DevToolsActivePort')
  rmSync(portFile)
  await restart()
  await expect.poll(() => existsSync(portFile) && readFileSync(portFile).length, SLOW).toBeTruthy()
  await expect.poll(() => app.running).toBe(false)
  const [port] = readFileSync(portFile, 'utf8').split('\n')
  app.quit = () => stopAppOf(app.data)
  const browser = await chromium.connectOverCDP(`http://127.0.0.1:${port}`, { noDefaults: true })
  const [context] = browser.contexts()
  app.page = context.pages()[0] ?? (await context.waitForEvent('page'))
}

test('the deb installs a hardened, marked app, and leaves `parlor` to the server', async () => {
  await installFirst()
  expect(first.file.name).toMatch(/^Parlor-1\.0\.0-linux-\w+-test-build\.deb$/)
  expect(existsSync('/var/lib/dpkg/info/parlor-desktop.list')).toBe(false)
  expect(await machine.run('dpkg', '--listfiles', 'parlor-desktop')).not.toContain('/usr/bin')
  expect(await machine.run('stat', '-c', '%U %a', '/opt/Parlor/chrome-sandbox')).toBe('root 4755')
  await machine.run('desktop-file-validate', '/usr/share/applications/parlor.desktop')

  const fuses = await getCurrentFuseWire(join(scratch, '1.0.0/linux-unpacked/parlor-desktop'))
  const fuse = (name) => String.fromCharCode(fuses[FuseV1Options[name]])
  expect(['RunAsNode', 'EnableNodeOptionsEnvironmentVariable'].map(fuse)).toEqual(['0', '0'])
  expect(
    ['OnlyLoadAppFromAsar', 'EnableEmbeddedAsarIntegrityValidation', 'EnableCookieEncryption'].map(
      fuse,
    ),
  ).toEqual(['1', '1', '1'])
})

test('the installed app refuses bad updates, takes a good one, and keeps its data', async ({
  pair,
  folder,
}) => {
  const { ann, bo } = await pair(installed(folder))
  await ann.say('Before the update')
  await expect(bo.message('Before the update')).toBeVisible()
  // The key hook and the forwarder load their binaries at first use.
  const natives = await ann.page.evaluate(async () => {
    const account_id = (await parlor.send('app.load', {})).value.accounts[0].id
    const request = (method, params) =>
      parlor.send('account.request', { account_id, method, params })
    await request('channel.create', { name: 'lounge', voice: true })
    const { channels } = (await parlor.send('app.load', {})).value.accounts[0]
    const channel_id = Object.values(channels).find(({ name }) => name === 'lounge').id
    const joined = await parlor.send('room.join', { account_id, channel_id, flags: {} })
    await parlor.send('room.leave', { account_id })
    return [joined.failure ?? 'joined', (await parlor.send('sound.key_reach', {})).value]
  })
  expect(natives).toEqual(['joined', 'everywhere'])
  await ann.menu('Settings…')
  await ann.page.getByRole('switch', { name: 'Start at login' }).click()
  await ann.page.getByRole('tab', { name: 'About' }).click()
  await expect(settings(ann)).toContainText('This is a test build.')
  await ann.page.getByRole('tab', { name: 'Updates' }).click()
  await expect(settings(ann)).toContainText('Parlor is up to date')
  const updaterLoaded = () =>
    ann.electron.evaluate(() =>
      Object.keys(process.getBuiltinModule('module')._cache).some((one) => /installers/.test(one)),
    )
  expect(await updaterLoaded()).toBe(false)

  const signed = (change, { privatePem }) => ({
    manifest: signManifest({ ...second.release, ...change }, createPrivateKey(privatePem)),
  })
  for (const [tampering, cause] of [
    [signed({}, makeKeyPair()), 'Its signature is wrong.'],
    [signed({ version: '0.9.0' }, feed.keys), 'Its version, 0.9.0, is older'],
    [{ damaged: true }, 'does not match its signed checksum'],
  ]) {
    feed.offer(second, tampering)
    await ann.button('Check now').click()
    await expect(settings(ann).getByRole('alert')).toContainText(cause, SLOW)
  }
  await expect(settings(ann)).toContainText('Version 1.0.0 keeps running.')
  expect(await machine.installed()).toBe('1.0.0')

  feed.offer(second)
  await ann.menu('Check for Updates…')
  await expect(settings(ann)).toContainText('Version 1.1.0 is ready', SLOW)
  await expect(ann.page.getByRole('region', { name: 'Release notes' })).toHaveText(NOTES)
  expect(await updaterLoaded()).toBe(true)
  const headers = feed.requests.flatMap((request) => Object.keys(request.headers))
  expect(headers.filter((name) => /^(x-|cookie)/.test(name))).toEqual([])

  await bo.openDirect('Ann')
  await bo.button('Call Ann').click()
  await expect(ann.button('Restart and update')).toBeDisabled()
  await ann.page.evaluate(() => window.parlor.send('updates.install', {}))
  await ann.button('Decline').click()
  await expect(ann.button('Restart and update')).toBeEnabled()
  expect(await machine.installed()).toBe('1.0.0')

  await ann.electron.evaluate(({ dialog }) => {
    dialog.showMessageBox = async ({ detail }) => {
      const response = globalThis.warning ? 1 : 0
      globalThis.warning = detail
      return { response }
    }
  })
  await ann.button('Restart and update').click()
  const warning = () => ann.electron.evaluate(() => globalThis.warning)
  await expect.poll(warning).toMatch(/^Bo will be cut off/)
  await follow(ann, () => ann.button('Restart and update').click())

  expect(await machine.installed()).toBe('1.1.0')
  await expect(ann.message('Before the update')).toBeVisible()
  await ann.say('After the update')
  await bo.page.getByRole('list', { name: 'Channels' }).getByText('general').click()
  await expect(bo.message('After the update')).toBeVisible(SLOW)
  const { value } = await ann.page.evaluate(() => window.parlor.send('app.load', {}))
  expect(value.system.version).toBe('1.1.0')
  const autostart = readFileSync(join(ann.home, 'autostart/parlor.desktop'), 'utf8')
  await machine.run('test', '-x', /^Exec="(.+?)"/m.exec(autostart)[1])
})

test('an update installs when the user quits, and not when the system does', async ({
  launch,
  folder,
}) => {
  await installFirst()
  feed.offer(second)
  const ann = await launch('Ann', installed(folder))
  await ann.host()
  await expect(ann.button('Update ready')).toBeVisible(SLOW)
  await stopAppOf(ann.data)
  expect(await machine.installed()).toBe('1.0.0')

  await ann.start()
  await ann.button('Update ready').click(SLOW)
  await expect(settings(ann)).toContainText('it installs when you quit')
  const exited = once(ann.process, 'exit')
  await ann.menu('Quit Parlor')
  await exited
  expect(await machine.installed()).toBe('1.1.0')

  await ann.start()
  await ann.menu('Check for Updates…')
  await expect(settings(ann)).toContainText('You have version 1.1.0. Nothing newer')
  await ann.page.getByRole('switch', { name: 'Update automatically' }).click()
  await ann.quit()
  feed.requests.length = 0
  await ann.start()
  await ann.menu('Settings…')
  await ann.page.getByRole('tab', { name: 'Updates' }).click()
  await expect(settings(ann)).toContainText('Automatic updates are off')
  expect(feed.requests).toEqual([])
})

test('an invite link opens the installed app, running or not, and asks first', async ({
  launch,
  folder,
}) => {
  const ann = await launch('Ann')
  await ann.host()
  const link = await ann.inviteLink()
  await ann.window('hide')
  await expect.poll(windows).toEqual([])

  const home = join(folder, 'Bo')
  mkdirSync(home)
  // Chromium refuses to sandbox root, and a launcher entry carries no flags.
  const env = { ...process.env, ...homeIn(folder), XDG_CONFIG_HOME: home }
  const open = (...command) => machine.start(command, { ...env, ELECTRON_DISABLE_SANDBOX: '1' })
  // No debugger is attached to this app, so its focused field is read as a person would copy it.
  const field = () => {
    spawnSync('xdotool', ['key', 'ctrl+a', 'ctrl+c'])
    return ann.electron.evaluate(({ clipboard }) => clipboard.readText())
  }

  await ann.electron.evaluate(({ clipboard }) => clipboard.clear())
  open('xdg-open', link)
  await expect.poll(windows, SLOW).toHaveLength(1)
  await expect.poll(field).toBe(link)

  const another = 'parlor://127.0.0.1:9/'
  open('gio', 'open', another)
  await expect.poll(field).toBe(another)
  await expect.poll(windows).toHaveLength(1)
  await stopAppOf(join(home, 'Parlor'))
})

test('an unpacked archive takes links by itself, and only tells of a new version', async ({
  launch,
  folder,
}) => {
  test.skip(existsSync('/opt/Parlor'), 'Parlor’s deb is installed on this machine')
  feed.offer(second)
  const executable = join(scratch, '1.0.0/linux-unpacked/parlor-desktop')
  const ann = await launch('Ann', { executable, env: homeIn(folder) })
  await ann.menu('Check for Updates…')
  await expect(settings(ann)).toContainText('Version 1.1.0 is available')
  await expect(ann.button('Restart and update')).toBeHidden()

  const query = ['query', 'default', 'x-scheme-handler/parlor']
  const handler = () => spawnSync('xdg-mime', query, { env: ann.command.env }).stdout.toString()
  await expect.poll(handler).toBe('parlor.desktop\n')
  const entry = readFileSync(join(folder, 'share/applications/parlor.desktop'), 'utf8')
  expect(entry).toContain(`Exec=${executable} %U`)
})

test('removing the deb leaves nothing of it', async () => {
  await machine.run('dpkg', '--purge', 'parlor-desktop')
  const places = ['/opt', '/usr/bin', '/usr/share/applications']
  expect(await machine.run('find', ...places, '-maxdepth', '1', '-iname', 'parlor*')).toBe('')
})
