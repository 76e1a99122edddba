import { readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { DatabaseSync } from '@photostructure/sqlite'
import { beforeEach, expect, it } from 'vitest'
import { Secrets } from '../../client/encryption/secrets'
import { takeUpReturned } from '../../client/encryption/secrets-returned'
import { openCache } from '../../main/storage/cache'
import { temporaryFolder } from '../support/server'

let folder, file
beforeEach(() => {
  folder = temporaryFolder()
  file = join(folder, 'cache.db')
})

function newKeyring() {
  const kept = new Map()
  return {
    async seal(text) {
      const name = crypto.randomUUID()
      kept.set(name, text)
      return Buffer.from(name)
    },
    unseal: async (sealed) => kept.get(String(sealed)) ?? Promise.reject(new Error('Not mine')),
  }
}

const entry = (client_id, more) => ({ client_id, text: `unsent-${client_id}`, ...more })
const queue = (cache, one) => cache.write([{ op: 'put_outbox', entry: one }], { durable: true })
const everything = async (secrets) => Object.fromEntries(await secrets.under(''))
const onDisk = () =>
  Buffer.concat(readdirSync(folder).map((name) => readFileSync(join(folder, name))))

async function session(keyring, work) {
  const cache = openCache(file, keyring)
  await takeUpReturned(cache)
  await work(cache, new Secrets(cache))
  await cache.close()
}

function rows(sql) {
  const database = new DatabaseSync(file)
  const found = database.prepare(sql).all()
  database.close()
  return found
}

it('seals the outbox of a cache from the first release, and loses nothing of it', async () => {
  const old = new DatabaseSync(file)
  old.exec(`
    CREATE TABLE saved (key TEXT PRIMARY KEY, json TEXT NOT NULL) STRICT;
    CREATE TABLE messages (channel_id TEXT NOT NULL, seq INTEGER NOT NULL, json TEXT NOT NULL,
      PRIMARY KEY (channel_id, seq)) STRICT;
    CREATE TABLE outbox (place INTEGER PRIMARY KEY AUTOINCREMENT, client_id TEXT NOT NULL UNIQUE,
      json TEXT NOT NULL) STRICT;
    INSERT INTO saved VALUES ('cursor', '"kept"');
    INSERT INTO messages VALUES ('c', 1, '{"seq":1}');
    PRAGMA user_version = 1`)
  const outbox = [entry('z', { uploads: [{ upload_id: 'u' }] }), entry('a')]
  const insert = old.prepare('INSERT INTO outbox (client_id, json) VALUES (?, ?)')
  for (const one of outbox) insert.run(one.client_id, JSON.stringify(one))
  old.close()

  await session(newKeyring(), async (cache) => {
    expect(await cache.load()).toEqual({ saved: { cursor: 'kept' }, outbox })
    expect(await cache.readMessages('c', 1, 1)).toEqual([{ seq: 1 }])
    expect(onDisk().includes('unsent-')).toBe(false)
  })
})

it('moves to a wrapped key as soon as there is a keyring that works', async () => {
  const broken = { seal: () => Promise.reject(new Error('Locked')) }
  await session(null, async (cache, secrets) => {
    await secrets.write({ device: 'a-private-key' })
    await queue(cache, entry('a'))
    expect(onDisk().toString('latin1')).not.toMatch(/a-private-key|unsent-/)
  })
  const [{ bytes: unwrapped }] = rows('SELECT bytes FROM data_keys')
  for (const keyring of [broken, newKeyring()]) {
    await session(keyring, async (cache, secrets) => {
      expect(await secrets.read('device')).toBe('a-private-key')
      expect((await cache.load()).outbox).toEqual([entry('a')])
      expect(onDisk().includes(unwrapped)).toBe(keyring === broken)
    })
  }
})

it.each([
  ['missing', null],
  ['another', newKeyring()],
])('sets things aside while the keyring is %s, and takes them up again', async (_, other) => {
  const keyring = newKeyring()
  const device = { identities: ['mine'] }
  await session(keyring, async (cache, secrets) => {
    await secrets.write({ device, 'draft/c': 'before' })
    await queue(cache, entry('a', { uploads: [{ upload_id: 'u' }] }))
  })
  await session(other, async (cache, secrets) => {
    expect(await everything(secrets)).toEqual({})
    expect((await cache.load()).outbox).toEqual([])
    expect(await cache.uploadsAside()).toEqual(['u'])
    await secrets.write({ device: { identities: [] }, 'draft/c': 'since' })
    await queue(cache, entry('b'))
  })
  await session(keyring, async (cache, secrets) => {
    expect(await everything(secrets)).toEqual({
      device,
      'draft/c': other ? 'before' : 'before\nsince',
    })
    const { outbox } = await cache.load()
    expect(outbox.map(({ client_id }) => client_id)).toEqual(other ? ['a'] : ['a', 'b'])
  })
})

it('gives a device that was set up anew meanwhile only the keys of its history', async () => {
  const keyring = newKeyring()
  const epoch = (key) => ({ check: 'same', key })
  const since = { device: { identities: ['new'] }, 'conversation/c': { escrowed: null } }
  await session(keyring, (_, secrets) =>
    secrets.write({
      device: { identities: ['old'] },
      'group/c/': { current: 'old' },
      'epoch/c/1': epoch('one'),
      'epoch/c/2': epoch('two'),
    }),
  )
  await session(null, (_, secrets) =>
    secrets.write({
      ...since,
      'group/c/': { current: 'new', inherited: {} },
      'epoch/c/1': epoch(),
    }),
  )
  await session(keyring, async (_, secrets) => {
    expect(await everything(secrets)).toEqual({
      ...since,
      'group/c/': { current: 'new', inherited: { 2: 'two' } },
      'epoch/c/1': epoch('one'),
    })
  })
})

it('leaves nothing of a deleted secret in its files', async () => {
  await session(null, async (_, secrets) => {
    await secrets.write({ spent: 'a key package' })
    const [{ sealed }] = rows('SELECT sealed FROM secrets')
    expect(onDisk().includes(sealed)).toBe(true)
    await secrets.write({ spent: null })
    expect(onDisk().includes(sealed)).toBe(false)
  })
})

it('keeps its secrets when the messages are damaged, those that are set aside too', async () => {
  const keyring = newKeyring()
  await session(keyring, async (cache, secrets) => {
    await secrets.write({ pins: 'aside' })
    const messages = [{ channel_id: 'c', seq: 1, text: 'cached' }]
    await cache.write([{ op: 'put_messages', messages }], { durable: true })
  })
  const bytes = readFileSync(file)
  const size = bytes.readUInt16BE(16)
  const page = bytes.indexOf('cached') - (bytes.indexOf('cached') % size)
  writeFileSync(file, bytes.fill(0xff, page, page + size))

  await session(null, async (cache, secrets) => {
    await secrets.write({ fresh: 'in use' })
    expect(await cache.readMessages('c', 1, 1)).toEqual([])
    expect(await everything(secrets)).toEqual({ fresh: 'in use' })
  })
  expect(readdirSync(folder).join()).toContain('damaged')
  await session(keyring, async (_, secrets) => {
    expect(await everything(secrets)).toEqual({ pins: 'aside', fresh: 'in use' })
  })
})
