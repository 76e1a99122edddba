import { execFileSync, spawn, spawnSync } from 'node:child_process'
import { createHash } from 'node:crypto'
import { once } from 'node:events'
import { expect } from '@playwright/test'
import { test as base, needs } from './fixtures'

const run = (program, ...args) => execFileSync(program, args, { encoding: 'utf8' })

function start(program, ...args) {
  const child = spawn(program, args, { stdio: ['ignore', 'pipe', 'ignore'] })
  const exited = once(child, 'exit')
  return { child, stop: () => (child.kill(), exited) }
}

/** Every window under the tray's own, as `xwininfo` lists them. */
function trayIcons() {
  const { stdout } = spawnSync('xwininfo', ['-tree', '-name', 'panel'], { encoding: 'utf8' })
  return [...stdout.matchAll(/"(?:parlor|electron)"\).* (\d+)x(\d+)\S+ +\+(\d+)\+(\d+)/gi)].map(
    ([, width, height, x, y]) => [+x + width / 2, +y + height / 2].map(Math.round).map(String),
  )
}

export const test = base.extend({
  /** A real notification daemon, and what the apps have sent to it over D-Bus. */
  notifications: async ({}, use) => {
    needs('desk', 'dunst', 'dunstctl', 'dbus-monitor')
    const daemon = start('dunst')
    const monitor = start(
      'dbus-monitor',
      "interface='org.freedesktop.Notifications',member='Notify'",
    )
    let traffic = ''
    monitor.child.stdout.setEncoding('utf8').on('data', (chunk) => (traffic += chunk))
    await expect.poll(() => spawnSync('dunstctl', ['count']).status).toBe(0)
    await use({
      sent: () =>
        [...traffic.matchAll(/member=Notify\n.*\n.*\n.*\n +string "(.*)"\n +string "(.*)"/g)].map(
          ([, title, body]) => ({ title, body }),
        ),
      shown: () => Number(run('dunstctl', 'count', 'displayed')),
      // As with a pointer, the notification goes once its action has run.
      click: () => (run('dunstctl', 'action', '0'), run('dunstctl', 'close-all')),
      dismiss: () => run('dunstctl', 'close-all'),
    })
    await Promise.all([monitor.stop(), daemon.stop()])
  },

  /** A real system tray, used with a real pointer. */
  tray: async ({}, use) => {
    needs('desk', 'trayer', 'xdotool', 'xwininfo', 'xwd')
    const panel = start('trayer', '--edge', 'bottom', '--height', '24')
    await expect.poll(() => spawnSync('xwininfo', ['-name', 'panel']).status).toBe(0)
    const click = async (button) => {
      await expect.poll(trayIcons).toHaveLength(1)
      run('xdotool', 'mousemove', ...trayIcons()[0], 'click', button)
    }
    const openMenu = async () => {
      const popups = () => run('xwininfo', '-root', '-children').split('\n').length
      const before = popups()
      await click('3')
      await expect.poll(popups).toBeGreaterThan(before)
    }
    const picture = () =>
      createHash('sha256')
        .update(execFileSync('xwd', ['-silent', '-name', 'panel']))
        .digest('hex')
    await use({ icons: trayIcons, click, openMenu, picture })
    await panel.stop()
  },
})
