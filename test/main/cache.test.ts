import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { DatabaseSync } from '@photostructure/sqlite'
import { afterEach, beforeEach, expect, it } from 'vitest'
import { openCache } from '../../main/storage/cache'

let folder, file
beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), 'parlor-cache-'))
  file = join(folder, 'cache.db')
})
afterEach(() => rmSync(folder, { recursive: true }))

const entry = (client_id, failure = null) => ({ client_id, text: `'); --${client_id}`, failure })

it('keeps the outbox in order over a restart, even when an entry was replaced', async () => {
  const cache = openCache(file)
  const entries = [entry('z'), entry('a'), entry('z', { code: 'forbidden' })]
  for (const one of entries)
    await cache.write([{ op: 'put_outbox', entry: one }], { durable: true })
  await cache.write([{ op: 'save', fields: { cursor: null, reads: { c: 1 } } }], { durable: false })
  await cache.close()

  const again = openCache(file)
  expect(await again.load()).toEqual({
    saved: { cursor: null, reads: { c: 1 } },
    outbox: [entries[2], entries[1]],
  })
  await again.close()
})

it('stores all of a batch or none of it', async () => {
  const cache = openCache(file)
  const writes = [
    { op: 'save', fields: { cursor: 'later' } },
    { op: 'put_messages', messages: [{ channel_id: 'c', seq: 'not a number' }] },
  ]
  await expect(cache.write(writes, { durable: false })).rejects.toThrow()
  expect((await cache.load()).saved).toEqual({})
  await cache.close()
})

it('moves a damaged file aside and starts afresh', async () => {
  writeFileSync(file, 'This was once a database. '.repeat(100))
  const cache = openCache(file)
  expect(await cache.load()).toEqual({ saved: {}, outbox: [] })
  await cache.close()
  const kept = readdirSync(folder).find((name) => name.includes('damaged'))
  expect(readFileSync(join(folder, kept), 'utf8')).toContain('once a database')
})

async function fill() {
  const cache = openCache(file)
  const writes = [
    { op: 'save', fields: { cursor: 'kept' } },
    { op: 'put_outbox', entry: entry('unsent') },
    { op: 'put_messages', messages: [{ channel_id: 'c', seq: 1, text: 'cached' }] },
  ]
  await cache.write(writes, { durable: true })
  await cache.close()
}

it.each([
  ['read', (cache) => cache.readMessages('c', 1, 1)],
  ['write', (cache) => cache.write([{ op: 'drop_messages', channel_id: 'c' }], { durable: false })],
])('keeps the outbox when a %s finds the messages damaged', async (_, touch) => {
  await fill()
  const bytes = readFileSync(file)
  const size = bytes.readUInt16BE(16)
  const page = bytes.indexOf('cached') - (bytes.indexOf('cached') % size)
  writeFileSync(file, bytes.fill(0xff, page, page + size))

  const cache = openCache(file)
  await touch(cache)
  expect(await cache.readMessages('c', 1, 1)).toEqual([])
  expect(await cache.load()).toEqual({ saved: { cursor: 'kept' }, outbox: [entry('unsent')] })
  await cache.close()
  expect(readdirSync(folder).join()).toContain('damaged')
})

it('opens with its outbox when a saved value is damaged', async () => {
  await fill()
  const bytes = readFileSync(file)
  bytes[bytes.indexOf('"kept"')] = 0x7b
  writeFileSync(file, bytes)
  const cache = openCache(file)
  expect(await cache.load()).toEqual({ saved: {}, outbox: [entry('unsent')] })
  await cache.close()
})

it('refuses a file from a newer version, untouched', () => {
  const newer = new DatabaseSync(file)
  newer.exec('PRAGMA user_version = 999')
  newer.close()
  const before = readFileSync(file)
  expect(() => openCache(file)).toThrow(/newer Parlor/)
  expect(readFileSync(file)).toEqual(before)
})
