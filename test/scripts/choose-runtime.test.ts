import { afterEach, beforeEach, expect, it, vi } from 'vitest'
import { chooseRuntime, type Sources } from '../../scripts/runtime/choose'
import { scratchFolder } from './scratch'

beforeEach(() => {
  vi.stubEnv('XDG_CACHE_HOME', scratchFolder())
  vi.stubEnv('PARLOR_RUNTIME', undefined)
  vi.spyOn(console, 'error').mockImplementation(() => {})
})

afterEach(() => {
  vi.unstubAllEnvs()
  vi.restoreAllMocks()
  vi.useRealTimers()
})

const offline = (): Sources => ({
  findOfficial: () => null,
  downloadOfficial: vi.fn(() => ({ ok: false as const, reason: 'no route' })),
  installFallback: () => '/fallback',
})
const online = (): Sources => ({
  ...offline(),
  downloadOfficial: () => ({ ok: true, output: '/official' }),
})

it('prefers the official Electron', () => {
  expect(chooseRuntime(online())).toEqual({ kind: 'official', executable: '/official' })
})

it('falls back with a notice when the download fails', () => {
  expect(chooseRuntime(offline())).toEqual({ kind: 'fallback', executable: '/fallback' })
  expect(console.error).toHaveBeenLastCalledWith(expect.stringContaining('no security fixes'))
})

it('leaves a failed download alone for a day, then tries again', () => {
  chooseRuntime(offline())
  expect(chooseRuntime(online()).kind).toBe('fallback')

  vi.setSystemTime(Date.now() + 25 * 60 * 60 * 1000)
  expect(chooseRuntime(online()).kind).toBe('official')
})

it('tries again at once, and never falls back, when the official one is demanded', () => {
  chooseRuntime(offline())
  vi.stubEnv('PARLOR_RUNTIME', 'official')

  expect(() => chooseRuntime(offline())).toThrow('could not be downloaded (no route)')
  expect(chooseRuntime(online()).kind).toBe('official')
})

it('attempts no download when the fallback is demanded', () => {
  vi.stubEnv('PARLOR_RUNTIME', 'fallback')
  const sources = offline()

  expect(chooseRuntime(sources).kind).toBe('fallback')
  expect(sources.downloadOfficial).not.toHaveBeenCalled()
})

it('says what to do on a system that has no fallback', () => {
  const mac = { ...offline(), installFallback: null }
  expect(() => chooseRuntime(mac)).toThrow('ELECTRON_MIRROR')

  vi.stubEnv('PARLOR_RUNTIME', 'fallback')
  expect(() => chooseRuntime(mac)).toThrow('Linux x64 only')
})

it('refuses a runtime that it does not know', () => {
  vi.stubEnv('PARLOR_RUNTIME', 'newest')
  expect(() => chooseRuntime(online())).toThrow('must be "official" or "fallback"')
})
