import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { beforeEach, expect, it } from 'vitest'
import { runAtDesk } from '../../scripts/desk/outside'
import { whyUnavailable } from '../support/system'
import { scratchFolder } from './scratch'

beforeEach(({ skip }) => {
  const reason = whyUnavailable('namespace', 'Xvfb', 'dbus-daemon', 'openbox', 'xprop', 'flock')
  if (reason) skip(reason)
})

async function atDesk(script: string) {
  const log = join(scratchFolder(), 'log')
  const code = await runAtDesk(['sh', '-ec', `exec > ${log}; ${script}`], '/some/electron')
  return { code, lines: readFileSync(log, 'utf8').trim().split('\n') }
}

it('gives a command a window manager, a bus and a network that leads nowhere', async () => {
  const { code, lines } = await atDesk(`
    echo $PARLOR_ELECTRON $PARLOR_TEST_ADDRESS
    ip -brief link | cut -d ' ' -f 1 | sort | xargs
    ip route show default | xargs
    xprop -root _NET_SUPPORTING_WM_CHECK
    dbus-send --session --print-reply --dest=org.freedesktop.DBus / org.freedesktop.DBus.GetId
    exit 7`)

  expect(code).toBe(7)
  expect(lines.slice(0, 4)).toEqual([
    '/some/electron 10.213.0.2',
    'desk0@desk1 desk1@desk0 lo',
    'default via 10.213.0.1 dev desk0',
    expect.stringContaining('window id'),
  ])
})

it('gives two desks at once a screen each', async () => {
  const meeting = scratchFolder({ one: '', two: '' })
  const label = (mine: string, theirs: string) =>
    atDesk(`
      xprop -root -format OWNER 8s -set OWNER ${mine}
      echo set > ${meeting}/${mine}
      until [ -s ${meeting}/${theirs} ]; do xprop -root > /dev/null; done
      xprop -root -notype OWNER`)

  const [one, two] = await Promise.all([label('one', 'two'), label('two', 'one')])
  expect([...one.lines, ...two.lines]).toEqual(['OWNER = "one"', 'OWNER = "two"'])
})

it('ends a daemon that the command left behind', async () => {
  const lock = join(scratchFolder(), 'lock')
  const holder = await atDesk(`exec 9> ${lock}; flock 9; setsid tail -f /dev/null & echo held`)
  expect(holder.lines).toEqual(['held'])

  expect((await atDesk(`flock --nonblock ${lock} echo free`)).lines).toEqual(['free'])
})
