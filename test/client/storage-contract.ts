/**
 * What every `ClientStorage` must do. Vitest runs these against SQLite, and Playwright against
 * IndexedDB. Each is given `open`, which opens the same new storage every time, and its runner's `expect`.
 */

const entry = (client_id, failure = null) => ({ client_id, text: `'); --${client_id}`, failure })
const message = (channel_id, seq, more = {}) => ({ channel_id, seq, revision: 1, ...more })
const put = (...messages) => ({ op: 'put_messages', messages })
const picture = (file_id, ...bytes) => ({
  op: 'put_picture',
  file_id,
  type: 'image/png',
  bytes: new Uint8Array(bytes),
})
const write = (storage, ...writes) => storage.write(writes, { durable: false })
const seqs = async (messages) => (await messages).map(({ seq }) => seq)

export const storageContract = {
  async 'keeps the outbox in order over a restart, even when an entry was replaced'(open, expect) {
    const storage = await open()
    expect(await storage.load()).toEqual({ saved: {}, outbox: [] })
    const entries = [entry('z'), entry('a'), entry('sent'), entry('z', { code: 'forbidden' })]
    for (const one of entries) {
      await storage.write([{ op: 'put_outbox', entry: one }], { durable: true })
    }
    await write(storage, ...['sent', 'unknown'].map((id) => ({ op: 'drop_outbox', client_id: id })))
    await write(storage, { op: 'save', fields: { cursor: 'early', reads: { c: 1 } } })
    await write(storage, { op: 'save', fields: { cursor: null } })
    await storage.close()

    expect(await (await open()).load()).toEqual({
      saved: { cursor: null, reads: { c: 1 } },
      outbox: [entries[3], entries[1]],
    })
  },

  async 'keeps secrets over a restart, reads them by prefix, and deletes them'(open, expect) {
    const storage = await open()
    const secret = (key, json) => ({ op: 'put_secret', key, json })
    await write(storage, ...['a', 'a/1', 'a/2', 'a/3', 'a0', 'b/1'].map((key) => secret(key, '1')))
    await write(storage, secret('a/1', '"שלום 👋"'), secret('a/2', null), secret('none', null))
    await expect(write(storage, secret('a/3', '2'), put(message('c', 'x')))).rejects.toThrow()
    await storage.close()

    expect(await (await open()).readSecrets('a/')).toEqual([
      ['a/1', '"שלום 👋"'],
      ['a/3', '1'],
    ])
  },

  async 'stores all of a batch or none of it'(open, expect) {
    const storage = await open()
    const writes = [{ op: 'save', fields: { cursor: 'later' } }, put(message('c', 'not a number'))]
    await expect(write(storage, ...writes)).rejects.toThrow()
    expect((await storage.load()).saved).toEqual({})
  },

  async 'reads a range of one channel, and never goes back a revision'(open, expect) {
    const storage = await open()
    await write(storage, put(...[10, 2, 9, 1].map((seq) => message('c', seq)), message('cc', 3)))
    expect(await seqs(storage.readMessages('c', 2, 10))).toEqual([2, 9, 10])
    expect(await storage.readMessages('c', 1, 0)).toEqual([])

    const edited = message('c', 2, { revision: 5, text: 'שלום 👋' })
    await write(storage, put(edited), put(message('c', 2, { revision: 4 })))
    expect(await storage.readMessages('c', 2, 2)).toEqual([edited])
  },

  async 'reads the latest replies of a thread, oldest first'(open, expect) {
    const storage = await open()
    const reply = (seq, id) => message('c', seq, { in_thread: { id, seq: 1 } })
    const replies = [2, 4, 11, 12].map((seq) => reply(seq, 't'))
    await write(storage, put(message('c', 1), reply(5, 'other'), ...replies))
    expect(await seqs(storage.readThread('t', 12, 2))).toEqual([4, 11])
    expect(await seqs(storage.readThread('t', Number.MAX_SAFE_INTEGER, 9))).toEqual([2, 4, 11, 12])
  },

  async 'drops the messages of one channel or of all, and every picture'(open, expect) {
    const storage = await open()
    const unsent = { op: 'put_outbox', entry: entry('unsent') }
    await write(storage, put(message('c', 1), message('cc', 1)), picture('p', 1), unsent)
    await write(storage, { op: 'drop_messages', channel_id: 'c' })
    expect(await storage.readMessages('c', 1, 1)).toEqual([])
    expect(await seqs(storage.readMessages('cc', 1, 1))).toEqual([1])
    expect(await storage.readPicture('p')).toBeNull()

    await write(storage, { op: 'drop_messages', channel_id: null })
    expect(await storage.readMessages('cc', 1, 1)).toEqual([])
    expect((await storage.load()).outbox).toEqual([unsent.entry])
  },

  async 'forgets the pictures of a deleted message, and only those'(open, expect) {
    const storage = await open()
    const shown = message('c', 1, { files: [{ id: 'whole', preview_id: 'small' }] })
    const pictures = ['whole', 'small', 'avatar'].map((id) => picture(id, 1))
    await write(storage, put(shown), ...pictures, picture('avatar', 0, 255))
    await write(storage, put(message('c', 1, { revision: 2, deleted: true })))
    expect(await storage.readPicture('whole')).toBeNull()
    expect(await storage.readPicture('small')).toBeNull()
    const { type, bytes } = await storage.readPicture('avatar')
    expect([type, ...bytes]).toEqual(['image/png', 0, 255])
  },
}
