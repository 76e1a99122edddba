import { renameSync, rmSync } from 'node:fs'
import type { ClientStorage } from '../../client/storage'
import { openTables, type Tables } from './cache-tables'
import { DataKey } from './data-key'
import type { Keyring } from './keyring'

const SIDE_FILES = ['', '-wal', '-shm']

export interface Cache extends ClientStorage {
  /** The staged files of messages that are set aside until their keyring returns. */
  uploadsAside(): Promise<string[]>
}

function isDamage(error: unknown): boolean {
  return error instanceof SyntaxError || /not a database|malformed/i.test(String(error))
}

/** A damaged file may still hold unsent messages, so it is moved aside and never deleted. */
function startAfresh(file: string): Tables {
  renameSync(file, `${file}.damaged-${Date.now()}`)
  deleteCache(file)
  return openTables(file)
}

export function deleteCache(file: string): void {
  for (const suffix of SIDE_FILES) rmSync(file + suffix, { force: true })
}

function unlessDamaged<Value>(work: () => Value, instead: () => Value): Value {
  try {
    return work()
  } catch (error) {
    if (!isDamage(error)) throw error
    return instead()
  }
}

/** Carries over what can still be read, except messages: the server has those. */
function rebuild(file: string, damaged: Tables, inUse: DataKey | undefined): Tables {
  const fields = unlessDamaged(
    () => damaged.saved(),
    () => ({}),
  )
  const salvage = damaged.sealed.salvage()
  damaged.close()
  const tables = startAfresh(file)
  tables.overhaul(() => {
    tables.save(fields)
    tables.sealed.restore(salvage)
    if (inUse) tables.sealed.keep(inUse)
  })
  return tables
}

/**
 * One account's cache and outbox, in one SQLite file. What another keyring sealed is passed over and
 * left alone, so that the account looks like a new device's until that keyring is back.
 */
export function openCache(file: string, keyring: Keyring | null = null): Cache {
  let tables = unlessDamaged(
    () => openTables(file),
    () => startAfresh(file),
  )
  let inUse: DataKey | undefined
  let unlocking: Promise<DataKey> | undefined

  /** Checking every page would slow each start, so damage is mended when it is met. */
  function mending<Value>(work: () => Value): Value {
    return unlessDamaged(work, () => {
      tables = rebuild(file, tables, inUse)
      return work()
    })
  }

  async function unlock(): Promise<DataKey> {
    const stored = mending(() => tables.sealed.dataKeys())
    const tried = await Promise.all(stored.map((one) => DataKey.open(one, keyring)))
    const opened = tried.filter((one) => one !== null)
    const latest = opened.at(-1)
    let target = latest
    // A key that has lain on the disk unwrapped is replaced, since a backup may hold it.
    if (!target || (keyring && !target.stored.wrapped)) {
      const id = mending(() => tables.sealed.nextKeyId())
      const fresh = await DataKey.make(id, keyring)
      if (!target || fresh.stored.wrapped) target = fresh
    }
    const chosen = target
    if (chosen === latest && opened.length === 1) return chosen
    try {
      mending(() => tables.overhaul(() => tables.sealed.gather(chosen, opened)))
    } catch (error) {
      // A full disk puts this off until the next start.
      const done = tables.sealed.dataKeys().some(({ id }) => id === chosen.id)
      if (!done && !latest) throw error
      if (!done && latest) return latest
    }
    return chosen
  }

  async function unlocked<Value>(work: (under: DataKey) => Value): Promise<Value> {
    const under = (inUse = await (unlocking ??= unlock()))
    return mending(() => work(under))
  }

  return {
    load: () =>
      unlocked((under) => ({ saved: tables.saved(), outbox: tables.sealed.outbox(under) })),
    write: (writes, { durable }) => unlocked((under) => tables.write(under, writes, durable)),
    readMessages: (channelId, first, last) =>
      unlocked(() => tables.messages(channelId, first, last)),
    readThread: (threadId, beforeSeq, limit) =>
      unlocked(() => tables.thread(threadId, beforeSeq, limit)),
    readPicture: (fileId) => unlocked(() => tables.picture(fileId)),
    readSecrets: (prefix) => unlocked((under) => tables.sealed.secrets(under, prefix)),
    uploadsAside: () => unlocked((under) => tables.sealed.uploadsAside(under)),
    async close() {
      await unlocking?.catch(() => undefined)
      tables.close()
    },
  }
}
