import { execFile } from 'node:child_process'
import { mkdir, readFile, rm, writeFile } from 'node:fs/promises'
import { homedir } from 'node:os'
import { dirname, join } from 'node:path'
import { promisify } from 'node:util'
import { app } from 'electron'
import { LINK_SCHEME } from '../../protocol/links'
import { asset } from '../paths'
import { launcherEntry, SELF_WRITTEN } from './desktop-entry'
import { debIsInstalled, installation, lastingProgram } from './installation'

const ENTRY = 'parlor.desktop'

async function put(path: string, contents: string | Buffer): Promise<void> {
  await mkdir(dirname(path), { recursive: true })
  await writeFile(path, contents)
}

async function keepLauncherEntry(): Promise<void> {
  const shared = process.env.XDG_DATA_HOME || join(homedir(), '.local', 'share')
  const path = join(shared, 'applications', ENTRY)
  const present = await readFile(path, 'utf8').catch(() => null)
  if (present !== null && !present.includes(SELF_WRITTEN)) return
  // An entry of the user's would hide the deb's.
  if (debIsInstalled()) return rm(path, { force: true })

  const entry = launcherEntry(lastingProgram())
  if (entry === present) return
  const icon = await readFile(asset('icons', '256x256.png'))
  await put(join(shared, 'icons', 'hicolor', '256x256', 'apps', 'parlor-desktop.png'), icon)
  await put(path, entry)
  await promisify(execFile)('xdg-mime', ['default', ENTRY, `x-scheme-handler/${LINK_SCHEME}`])
}

/** An AppImage or a tar.gz has no installer to put it in the launcher and give it its links. */
export async function registerWithDesktop(): Promise<void> {
  if (installation() === 'checkout') return
  if (process.platform === 'linux') return keepLauncherEntry()
  // Windows has them from its installer. macOS may know several copies, and this is the one in use.
  if (process.platform === 'darwin') app.setAsDefaultProtocolClient(LINK_SCHEME)
}
