import { expect, it } from 'vitest'
import { relaunchArguments } from '../../../main/updates/relaunch'
import { advance } from '../../../main/updates/status'

const offer = { version: '2.0.0', notes: '' }
const downloading = { state: 'downloading', offer, percent: 0 }
const ready = { state: 'ready', offer, setback: null }
const installing = { state: 'installing', offer }
const check = { type: 'check' }

it.each([
  [{ state: 'refused', message: 'No.' }, check, { state: 'checking' }],
  [{ state: 'checking' }, { type: 'nothing_newer', now: 5 }, { state: 'current', checked_at: 5 }],
  [{ state: 'checking' }, { type: 'found', offer, installable: true }, downloading],
  [downloading, { type: 'progress', percent: 41.9 }, { ...downloading, percent: 41 }],
  [downloading, { type: 'cancelled' }, { state: 'idle' }],
  [downloading, { type: 'downloaded' }, ready],
  [ready, { type: 'install' }, installing],
  [installing, { type: 'failed', message: 'No.' }, { ...ready, setback: 'No.' }],
  [installing, { type: 'refused', message: 'No.' }, { state: 'refused', message: 'No.' }],
])('goes from %o by %o', (before, event, after) => {
  expect(advance(before, event)).toEqual(after)
})

it.each([
  [{ state: 'unconfigured' }, check],
  [downloading, check],
  [downloading, { type: 'install' }],
  [ready, check],
  [installing, { type: 'install' }],
  [installing, { type: 'cancelled' }],
  [{ state: 'idle' }, { type: 'downloaded' }],
])('stays at %o despite %o', (status, event) => {
  expect(advance(status, event)).toBe(status)
})

it('restarts with its window, and without the link that it was started for', () => {
  const argv = ['parlor-desktop', '--hidden', '--user-data-dir=/a b', 'parlor://example.org']
  expect(relaunchArguments(argv)).toEqual(['--user-data-dir=/a b'])
})
