import { existsSync } from 'node:fs'
import { readdir, rename, rm, rmdir } from 'node:fs/promises'
import { join } from 'node:path'
import { syncFolder } from './durable'
import { privateFolder } from './folder'
import { BACKUPS_FOLDER, PENDING_FOLDER, STAGING_FOLDER, staysInPlace, timeStamp } from './layout'

// The data folder itself cannot be renamed: it may be a mount point, or its parent read-only. So
// its entries are exchanged one by one. Renaming the staging folder decides the exchange, and
// whoever next opens the data finishes it. Every function that writes needs the folder's lock.

const INCOMING = 'new'
const OUTGOING = 'old'

/** What a restore would put aside. */
export async function currentEntries(folder: string): Promise<string[]> {
  return (await readdir(folder)).filter((name) => !staysInPlace(name))
}

export function swapIsPending(folder: string): boolean {
  return existsSync(join(folder, PENDING_FOLDER))
}

export function discardStaging(folder: string): Promise<void> {
  return rm(join(folder, STAGING_FOLDER), { recursive: true, force: true })
}

/** Gives the empty folder that the new data goes into. */
export async function beginStaging(folder: string): Promise<string> {
  await discardStaging(folder)
  const staging = privateFolder(folder, STAGING_FOLDER)
  privateFolder(staging, OUTGOING)
  return privateFolder(staging, INCOMING)
}

export async function decideSwap(folder: string): Promise<void> {
  await syncFolder(join(folder, STAGING_FOLDER))
  await rename(join(folder, STAGING_FOLDER), join(folder, PENDING_FOLDER))
  await syncFolder(folder)
}

async function moveAll(names: string[], from: string, to: string): Promise<void> {
  for (const name of names) await rename(join(from, name), join(to, name))
  await syncFolder(to)
  await syncFolder(from)
}

async function putAside(folder: string, outgoing: string): Promise<string | null> {
  await moveAll(await currentEntries(folder), folder, outgoing)
  if ((await readdir(outgoing)).length === 0) return rmdir(outgoing).then(() => null)
  const backups = privateFolder(folder, BACKUPS_FOLDER)
  const base = join(backups, `before-restore-${timeStamp(Date.now())}`)
  let aside = base
  for (let count = 2; existsSync(aside); count++) aside = `${base}-${count}`
  await rename(outgoing, aside)
  await syncFolder(backups)
  return aside
}

/** Safe to repeat after a crash at any point. Gives the folder that the old data went to. */
export async function finishSwap(folder: string): Promise<string | null> {
  if (!swapIsPending(folder)) return null
  const pending = join(folder, PENDING_FOLDER)
  const [incoming, outgoing] = [join(pending, INCOMING), join(pending, OUTGOING)]
  // While `outgoing` exists, all that the folder holds is old. Once it is gone, all is new.
  const aside = existsSync(outgoing) ? await putAside(folder, outgoing) : null
  await syncFolder(pending)
  if (existsSync(incoming)) await moveAll(await readdir(incoming), incoming, folder)
  await rm(pending, { recursive: true })
  await syncFolder(folder)
  return aside
}
