import type { ClientStorage, Picture, Write } from '../../client/storage'
import type { OutboxEntry } from '../../client/view'
import type { Message } from '../../protocol/messages'
import { openDatabase, startingWith } from './database'
import type { Lease, Migration, Transaction } from './database'

const PICTURES_BYTES = 50_000_000
const STORES = ['saved', 'messages', 'outbox', 'pictures']

/** A change adds an entry. One that has been released is never edited. */
export const MIGRATIONS: Migration[] = [
  (database) => {
    database.createObjectStore('saved')
    database
      .createObjectStore('messages', { keyPath: ['channel_id', 'seq'] })
      .createIndex('thread', ['in_thread.id', 'seq'])
    // These two are keyed by their order of arrival.
    database
      .createObjectStore('outbox', { autoIncrement: true })
      .createIndex('client_id', 'client_id', { unique: true })
    const pictures = database.createObjectStore('pictures', { autoIncrement: true })
    pictures.createIndex('file_id', 'file_id', { unique: true })
    pictures.createIndex('size', 'size')
  },
]

async function dropBy(
  transaction: Transaction,
  name: string,
  index: string,
  value: string,
): Promise<void> {
  const store = transaction.objectStore(name)
  const key = await store.index(index).getKey(value)
  if (key !== undefined) await store.delete(key)
}

async function putMessage(transaction: Transaction, message: Message): Promise<void> {
  const { channel_id, seq, deleted, revision } = message
  if (!Number.isInteger(seq)) throw new TypeError('A message has no place in its channel.')
  const messages = transaction.objectStore('messages')
  const held = (await messages.get([channel_id, seq])) as Message | undefined
  for (const { id, preview_id } of (deleted && held?.files) || []) {
    await dropBy(transaction, 'pictures', 'file_id', id)
    if (preview_id) await dropBy(transaction, 'pictures', 'file_id', preview_id)
  }
  if (!held || revision >= (held.revision ?? 0)) await messages.put(message)
}

/** Reads the sizes from their index, and so none of the pictures. */
async function trimPictures(transaction: Transaction): Promise<void> {
  const pictures = transaction.objectStore('pictures')
  const held: { place: number; size: number }[] = []
  for (let at = await pictures.index('size').openKeyCursor(); at; at = await at.continue()) {
    held.push({ place: at.primaryKey as number, size: at.key as number })
  }
  let total = 0
  const newestFirst = held.sort((a, b) => b.place - a.place)
  const surplus = newestFirst.find(({ size }) => (total += size) > PICTURES_BYTES)
  if (surplus) await pictures.delete(IDBKeyRange.upperBound(surplus.place))
}

async function apply(transaction: Transaction, write: Write): Promise<void> {
  switch (write.op) {
    case 'save':
      for (const [key, value] of Object.entries(write.fields)) {
        await transaction.objectStore('saved').put(value, key)
      }
      return
    case 'put_messages':
      for (const message of write.messages) await putMessage(transaction, message)
      return
    case 'drop_messages': {
      const messages = transaction.objectStore('messages')
      const { channel_id } = write
      await (channel_id === null ? messages.clear() : messages.delete(startingWith(channel_id)))
      return transaction.objectStore('pictures').clear()
    }
    case 'put_picture': {
      const { file_id, type, bytes } = write
      await dropBy(transaction, 'pictures', 'file_id', file_id)
      await transaction.objectStore('pictures').add({ file_id, type, bytes, size: bytes.length })
      return trimPictures(transaction)
    }
    case 'put_outbox': {
      const outbox = transaction.objectStore('outbox')
      await outbox.put(write.entry, await outbox.index('client_id').getKey(write.entry.client_id))
      return
    }
    case 'drop_outbox':
      return dropBy(transaction, 'outbox', 'client_id', write.client_id)
  }
}

/** One account's cache and outbox, in one IndexedDB database. */
export async function openCache(name: string, lease: Lease): Promise<ClientStorage> {
  const database = await openDatabase(name, MIGRATIONS, lease)
  const { reader } = database
  return {
    async load() {
      const transaction = reader.transaction(['saved', 'outbox'])
      const saved = transaction.objectStore('saved')
      const [keys, values, outbox] = await Promise.all([
        saved.getAllKeys() as Promise<string[]>,
        saved.getAll() as Promise<unknown[]>,
        transaction.objectStore('outbox').getAll() as Promise<OutboxEntry[]>,
      ])
      return { saved: Object.fromEntries(keys.map((key, index) => [key, values[index]])), outbox }
    },
    write: (writes, { durable }) =>
      database.write(STORES, durable, async (transaction) => {
        for (const write of writes) await apply(transaction, write)
      }),
    async readMessages(channelId, first, last) {
      if (first > last) return []
      const range = IDBKeyRange.bound([channelId, first], [channelId, last])
      return (await reader.getAll('messages', range)) as Message[]
    },
    async readThread(threadId, beforeSeq, limit) {
      const range = IDBKeyRange.bound([threadId], [threadId, beforeSeq], false, true)
      const replies: Message[] = []
      let at = await reader.transaction('messages').store.index('thread').openCursor(range, 'prev')
      for (; at && replies.length < limit; at = await at.continue()) {
        replies.push(at.value as Message)
      }
      return replies.reverse()
    },
    async readPicture(fileId) {
      const held = (await reader.getFromIndex('pictures', 'file_id', fileId)) as Picture | undefined
      return held ? { type: held.type, bytes: held.bytes } : null
    },
    close: () => Promise.resolve(reader.close()),
  }
}
