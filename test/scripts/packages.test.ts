import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { afterEach, beforeEach, expect, it, vi } from 'vitest'
import { ensurePackages } from '../../scripts/system/packages'
import { whyUnavailable } from '../support/system'
import { scratchFolder } from './scratch'

beforeEach(({ skip }) => {
  const reason = whyUnavailable('linux')
  if (reason) skip(reason)
  vi.spyOn(console, 'error').mockImplementation(() => {})
})
afterEach(() => vi.unstubAllEnvs())

/** Stands in for the package tools, and gives what apt-get has been asked to do. */
function debianWith(...statuses: string[]) {
  const bin = scratchFolder({
    'dpkg-query': `#!/bin/sh\n${statuses.map((line) => `echo ${line}`).join('\n')}`,
    'apt-get': '#!/bin/sh\necho "$@" >> "$0.log"',
    'apt-get.log': '',
  })
  vi.stubEnv('PATH', bin)
  return () => readFileSync(join(bin, 'apt-get.log'), 'utf8')
}

const wanted = ['libasound2', 'libgtk-3-0', 'xvfb']

it('gives an ordinary user the line that installs just what is missing', () => {
  const aptLog = debianWith('installed libasound2', 'config-files xvfb')

  expect(() => ensurePackages(wanted, false)).toThrow(
    /sudo apt-get install -y --no-install-recommends libgtk-3-0 xvfb$/,
  )
  expect(aptLog()).toBe('')
})

it('uses the t64 names on a release that has them', () => {
  debianWith('installed libssl3t64', 'installed libgtk-3-0t64')
  expect(() => ensurePackages(wanted, false)).toThrow(/recommends libasound2t64 xvfb$/)
})

it('installs them itself as root', () => {
  const aptLog = debianWith('installed libasound2')
  ensurePackages(wanted, true)
  expect(aptLog()).toMatch(/^update\n.*install -y --no-install-recommends libgtk-3-0 xvfb\n$/)
})

it('leaves apt alone when nothing is missing', () => {
  const aptLog = debianWith(...wanted.map((name) => `installed ${name}`))
  ensurePackages(wanted, true)
  expect(aptLog()).toBe('')
})
