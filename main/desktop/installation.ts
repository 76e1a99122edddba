import { existsSync } from 'node:fs'
import { app } from 'electron'

/** The installations that can replace themselves. */
export type PackageKind = 'deb' | 'appImage' | 'nsis' | 'mac'

export function debIsInstalled(): boolean {
  return existsSync('/var/lib/dpkg/info/parlor-desktop.list') && existsSync('/opt/Parlor')
}

export function installation(): PackageKind | 'archive' | 'checkout' {
  if (!app.isPackaged) return 'checkout'
  if (process.platform === 'win32') return 'nsis'
  if (process.platform === 'darwin') return 'mac'
  // Another AppImage that opens a link hands its own variables down to us.
  const { APPIMAGE, APPDIR } = process.env
  if (APPIMAGE && APPDIR && process.execPath.startsWith(`${APPDIR}/`)) return 'appImage'
  return process.execPath.startsWith('/opt/Parlor/') && debIsInstalled() ? 'deb' : 'archive'
}

/** An AppImage's own executable is in a mount that is gone by the next start. */
export function lastingProgram(): string {
  return (installation() === 'appImage' && process.env.APPIMAGE) || process.execPath
}
