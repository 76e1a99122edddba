import { mkdirSync, rmSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { app } from 'electron'
import { autostartEntry } from './desktop-entry'

const HIDDEN = '--hidden'

export function startedAtLogin(): boolean {
  if (process.argv.includes(HIDDEN)) return true
  return process.platform === 'darwin' && app.getLoginItemSettings().wasOpenedAtLogin
}

function loginArguments(): string[] {
  const kept = process.argv.filter((flag) => /^--(user-data-dir=|no-sandbox$)/.test(flag))
  return [...(app.isPackaged ? [] : [app.getAppPath()]), ...kept, HIDDEN]
}

export function setStartAtLogin(enabled: boolean): void {
  if (process.platform !== 'linux') {
    return app.setLoginItemSettings({ openAtLogin: enabled, args: loginArguments() })
  }
  const file = join(app.getPath('appData'), 'autostart', 'parlor.desktop')
  if (!enabled) return rmSync(file, { force: true })
  // An AppImage's own executable is in a mount that is gone by the next login.
  const program = process.env.APPIMAGE ?? process.execPath
  mkdirSync(dirname(file), { recursive: true })
  writeFileSync(file, autostartEntry([program, ...loginArguments()]))
}
