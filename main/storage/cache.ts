import { renameSync, rmSync } from 'node:fs'
import type { ClientStorage, Write } from '../../client/storage'
import { openTables, type Tables } from './cache-tables'

const SIDE_FILES = ['', '-wal', '-shm']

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

function promised<Value>(work: () => Value): Promise<Value> {
  return new Promise((resolve) => resolve(work()))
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
function rebuild(file: string, damaged: Tables): Tables {
  const fields = unlessDamaged(
    () => damaged.saved(),
    () => ({}),
  )
  const outbox = unlessDamaged(
    () => damaged.outbox(),
    () => [],
  )
  damaged.close()
  const tables = startAfresh(file)
  const entries = outbox.map((entry): Write => ({ op: 'put_outbox', entry }))
  tables.write([{ op: 'save', fields }, ...entries], true)
  return tables
}

/** One account's cache and outbox, in one SQLite file. */
export function openCache(file: string): ClientStorage {
  let tables = unlessDamaged(
    () => openTables(file),
    () => startAfresh(file),
  )

  /** Checking every page would slow each start, so damage is mended when it is met. */
  function mending<Value>(work: () => Value): Promise<Value> {
    return promised(() =>
      unlessDamaged(work, () => {
        tables = rebuild(file, tables)
        return work()
      }),
    )
  }

  return {
    load: () => mending(() => ({ saved: tables.saved(), outbox: tables.outbox() })),
    write: (writes, { durable }) => mending(() => tables.write(writes, durable)),
    readMessages: (channelId, first, last) =>
      mending(() => tables.messages(channelId, first, last)),
    readThread: (threadId, beforeSeq, limit) =>
      mending(() => tables.thread(threadId, beforeSeq, limit)),
    readPicture: (fileId) => mending(() => tables.picture(fileId)),
    readSecrets: (prefix) => mending(() => tables.secrets(prefix)),
    close: () => promised(() => tables.close()),
  }
}
