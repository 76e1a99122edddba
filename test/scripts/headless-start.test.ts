import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { beforeEach, expect, it, onTestFinished } from 'vitest'
import { whyUnavailable } from '../support/system'
import { scratchFolder } from './scratch'

beforeEach(({ skip }) => {
  const reason = whyUnavailable('linux')
  if (reason) skip(reason)
})

function startWithNoDisplay(...args: string[]) {
  const npm = spawn('npm', ['start', '--', '--data', scratchFolder(), ...args], {
    // An unknown runtime is an error, which shows that Electron is never asked for.
    env: { ...process.env, DISPLAY: '', WAYLAND_DISPLAY: '', PARLOR_RUNTIME: 'none' },
  })
  onTestFinished(() => void npm.kill())
  let output = ''
  for (const stream of [npm.stdout, npm.stderr]) stream.on('data', (text) => (output += text))
  // The pipes close only once the server, which shares them, has ended too.
  return { npm, output: () => output, ended: once(npm, 'close') }
}

it('runs the server, prints an invite link, and stops when npm is stopped', async () => {
  const { npm, output, ended } = startWithNoDisplay('--port', '0')

  await expect.poll(output, { timeout: 25_000 }).toMatch(/Listening on http:\/\/127\.0\.0\.1:\d+/)
  await expect.poll(output).toMatch(/\S+:\/\/\S*join\S+/)
  expect(output()).toContain('There is no display')
  expect(output()).toContain('npm start -- --host 0.0.0.0')

  const url = /Listening on (\S+)/.exec(output())![1]!
  await expect(fetch(url)).resolves.toBeInstanceOf(Response)
  npm.kill()
  await ended
  await expect(fetch(url)).rejects.toThrow()
})

it('fails with the words of the server when an option is wrong', async () => {
  const { output, ended } = startWithNoDisplay('--no-such-option')

  const [code] = await ended
  expect(code).toBeGreaterThan(0)
  expect(output()).toMatch(/unknown option.*--no-such-option/i)
})
