import type { ClientStorage, Write } from '../client/storage'
import type { OutboxEntry } from '../client/view'
import type { Change, Shelf } from './shelf'

const OUTBOX = 'outbox/'
const SECRETS = 'secret/'

function changesOf(write: Write): Change[] {
  switch (write.op) {
    case 'put_outbox':
      return [[OUTBOX + write.entry.client_id, JSON.stringify(write.entry)]]
    case 'drop_outbox':
      return [[OUTBOX + write.client_id, null]]
    case 'put_secret':
      return [[SECRETS + write.key, write.json]]
    default:
      return []
  }
}

function promised<Value>(work: () => Value): Promise<Value> {
  return new Promise((resolve) => resolve(work()))
}

/** A program shows no history offline, so it caches none, and its memory does not grow. */
export function storageOn(shelf: Shelf): ClientStorage {
  return {
    load: () =>
      promised(() => ({
        saved: {},
        outbox: shelf.read(OUTBOX).map(([, json]) => JSON.parse(json) as OutboxEntry),
      })),
    write: (writes, { durable }) => promised(() => shelf.write(writes.flatMap(changesOf), durable)),
    readMessages: () => Promise.resolve([]),
    readThread: () => Promise.resolve([]),
    readPicture: () => Promise.resolve(null),
    readSecrets: (prefix) =>
      promised(() =>
        shelf
          .read(SECRETS + prefix)
          .map(([key, json]): [string, string] => [key.slice(SECRETS.length), json]),
      ),
    close: () => shelf.close(),
  }
}
