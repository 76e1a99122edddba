import { mkdirSync, rmSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { app } from 'electron'
import { autostartEntry } from './desktop-entry'
import { lastingProgram } from './installation'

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
  mkdirSync(dirname(file), { recursive: true })
  writeFileSync(file, autostartEntry([lastingProgram(), ...loginArguments()]))
}
