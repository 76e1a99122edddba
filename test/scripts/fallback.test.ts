import { execFileSync } from 'node:child_process'
import { createHash } from 'node:crypto'
import { readdirSync, readFileSync, rmSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { beforeEach, expect, it, vi } from 'vitest'
import { installFallback } from '../../scripts/runtime/fallback'
import { whyUnavailable } from '../support/system'
import { scratchFolder } from './scratch'

beforeEach(({ skip }) => {
  const reason = whyUnavailable('linux', 'tar')
  if (reason) skip(reason)
  vi.spyOn(console, 'error').mockImplementation(() => {})
})

function smallCarrier() {
  const cwd = scratchFolder({
    'app/some-app': '#!/bin/sh\necho running',
    'app/resources/app.asar': 'the code of another app',
    'package/package.json': '{"name":"carrier","version":"1.0.0"}',
    'package/release/notes': '',
  })
  execFileSync('tar', ['-czf', 'package/release/app.tar.gz', 'app'], { cwd })
  execFileSync('tar', ['-czf', 'carrier.tgz', 'package'], { cwd })
  const spec = join(cwd, 'carrier.tgz')
  const integrity = `sha512-${createHash('sha512').update(readFileSync(spec)).digest('base64')}`
  return { spec, integrity, executable: 'some-app' }
}

it('unpacks the runtime with our stub in place of the app that carried it', () => {
  const executable = installFallback(scratchFolder(), smallCarrier())

  expect(execFileSync(executable, { encoding: 'utf8' })).toBe('running\n')
  const resources = readdirSync(join(dirname(executable), 'resources'), { recursive: true })
  expect(resources.sort()).toEqual(['app', 'app/main.cjs', 'app/package.json'])
})

it('fetches it only once', () => {
  const [cache, carrier] = [scratchFolder(), smallCarrier()]
  const first = installFallback(cache, carrier)
  rmSync(carrier.spec)

  expect(installFallback(cache, carrier)).toBe(first)
})

it('refuses a download that does not match its hash, and keeps none of it', () => {
  const cache = scratchFolder()
  const carrier = { ...smallCarrier(), integrity: `sha512-${'A'.repeat(86)}==` }

  expect(() => installFallback(cache, carrier)).toThrow('does not match its hash')
  expect(readdirSync(cache)).toEqual([])
})
