import { existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { expect, it, onTestFinished, vi } from 'vitest'
import { Updates } from '../../../main/updates/updates'
import { CONTENTS, keys, manifest, running } from './feed-fixture'

const HOUR_MS = 3_600_000

function setUp(change = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'parlor-updates-'))
  onTestFinished(() => {
    vi.useRealTimers()
    rmSync(folder, { recursive: true })
  })
  const path = join(folder, 'Parlor.deb')
  const installer = {
    download: vi.fn(async () => (writeFileSync(path, CONTENTS), path)),
    stage: vi.fn(async () => {}),
    finish: vi.fn(),
  }
  const feed = vi.fn(async () => manifest())
  const quit = vi.fn()
  const channel = {
    key: keys.publicKey,
    running,
    fetchManifest: feed,
    package: { extension: '.deb', loadInstaller: async () => installer },
    ...change,
  }
  const updates = new Updates(channel, { changed() {}, trouble() {}, quit })
  return { updates, installer, feed, quit, path }
}

async function ready() {
  const world = setUp()
  world.updates.setAutomatic(true)
  await expect.poll(() => world.updates.status.state).toBe('ready')
  return world
}

it('checks at start and every four hours, sooner after a failure, and not once turned off', async () => {
  const { updates, feed } = setUp()
  vi.useFakeTimers()
  feed.mockResolvedValue(manifest({ version: running.version }))
  feed.mockRejectedValueOnce(new Error('Offline.'))
  updates.setAutomatic(true)
  await vi.advanceTimersByTimeAsync(0)
  expect(updates.status).toEqual({ state: 'failed', message: 'Offline.' })
  await vi.advanceTimersByTimeAsync(HOUR_MS / 2)
  expect(updates.status.state).toBe('current')
  await vi.advanceTimersByTimeAsync(8 * HOUR_MS)
  expect(feed).toHaveBeenCalledTimes(4)

  updates.setAutomatic(false)
  await vi.advanceTimersByTimeAsync(48 * HOUR_MS)
  expect(feed).toHaveBeenCalledTimes(4)
  await updates.check()
  await vi.advanceTimersByTimeAsync(48 * HOUR_MS)
  expect(feed).toHaveBeenCalledTimes(5)
})

it('stops a download when updates are turned off', async () => {
  const { updates, installer } = setUp()
  installer.download.mockReturnValue(new Promise(() => {}))
  updates.setAutomatic(true)
  await expect.poll(() => installer.download.mock.calls.length).toBe(1)
  updates.setAutomatic(false)
  expect(installer.download.mock.calls[0][3].aborted).toBe(true)
  expect(updates.status).toEqual({ state: 'idle' })
})

it('only tells a tar.gz of the new version', async () => {
  const { updates } = setUp({ package: null })
  await updates.check()
  expect(updates.status).toMatchObject({ state: 'available', offer: { version: '1.10.0' } })
})

it('installs on request, and comes back', async () => {
  const { updates, installer, quit } = await ready()
  await updates.install()
  expect(quit).toHaveBeenCalledOnce()
  await updates.leave(() => true)
  expect(installer.stage).toHaveBeenCalledOnce()
  expect(installer.finish).toHaveBeenCalledExactlyOnceWith(true)
})

it('installs when the user quits, and stays away', async () => {
  const { updates, installer } = await ready()
  await updates.leave(() => true)
  expect(installer.stage).toHaveBeenCalledOnce()
  expect(installer.finish).toHaveBeenCalledExactlyOnceWith(false)
})

it.each([
  ['the system asked', () => () => false],
  ['a shutdown begins meanwhile', () => vi.fn(() => false).mockReturnValueOnce(true)],
  ['in a call', (updates) => (updates.setInCall(true), () => true)],
  ['updates are off', (updates) => (updates.setAutomatic(false), () => true)],
])('quits without installing when %s', async (_when, arrange) => {
  const { updates, installer } = await ready()
  await updates.leave(arrange(updates))
  expect(installer.stage).not.toHaveBeenCalled()
  expect(installer.finish).not.toHaveBeenCalled()
})

it('does not install on request during a call, nor by surprise after it', async () => {
  const { updates, installer, quit } = await ready()
  updates.setInCall(true)
  await updates.install()
  updates.setInCall(false)
  expect(installer.stage).not.toHaveBeenCalled()
  expect(quit).not.toHaveBeenCalled()
})

it('holds the restart for a call that began at the password prompt', async () => {
  const { updates, installer, quit } = await ready()
  installer.stage.mockImplementation(async () => updates.setInCall(true))
  await updates.install()
  expect(quit).not.toHaveBeenCalled()
  updates.setInCall(false)
  expect(quit).toHaveBeenCalledOnce()
})

it('refuses a file that changed while it waited', async () => {
  const { updates, installer, path } = await ready()
  writeFileSync(path, 'something else')
  await updates.install()
  expect(updates.status).toMatchObject({
    state: 'refused',
    message: expect.stringMatching(/checksum/),
  })
  expect(installer.stage).not.toHaveBeenCalled()
  expect(existsSync(path)).toBe(false)
})

it('keeps running, and keeps the update, when installing fails', async () => {
  const { updates, installer, quit } = await ready()
  installer.stage.mockRejectedValueOnce(new Error('The password was not given.'))
  await updates.install()
  expect(updates.status).toMatchObject({ state: 'ready', setback: 'The password was not given.' })
  expect(quit).not.toHaveBeenCalled()
})
