import { mkdirSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { appIcon } from '../assets/mark'
import { ico, png } from '../assets/raster'
import { wav } from '../assets/synthesiser'
import { badge, trayIcon, trayStates } from '../assets/tray'
import { tunes } from '../assets/tunes'

function save(name: string, contents: string | Buffer): void {
  const file = join('assets', name)
  mkdirSync(dirname(file), { recursive: true })
  writeFileSync(file, contents)
}

export function run(): number {
  save('icon.svg', appIcon())
  save('icon.png', png(appIcon(), 1024))
  save('icon-mac.png', png(appIcon(124), 1024))
  save('icon.ico', ico(appIcon(), [16, 24, 32, 48, 64, 256]))
  for (const size of [16, 24, 32, 48, 64, 128, 256, 512]) {
    save(`icons/${size}x${size}.png`, png(appIcon(), size))
  }

  for (const state of trayStates) {
    const colour = trayIcon(state, 'colour')
    const template = trayIcon(state, 'template')
    save(`tray/${state}.png`, png(colour, 22))
    save(`tray/${state}@2x.png`, png(colour, 44))
    save(`tray/${state}.ico`, ico(colour, [16, 20, 24, 32, 48]))
    // The menu bar is 22 points high, and its icons stand clear of its edges.
    save(`tray/${state}Template.png`, png(template, 18))
    save(`tray/${state}Template@2x.png`, png(template, 36))
  }
  save('badge.png', png(badge, 32))

  for (const [name, tune] of Object.entries(tunes)) save(`sounds/${name}.wav`, wav(tune))
  return 0
}
