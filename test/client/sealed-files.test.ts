import { randomBytes, randomUUID } from 'node:crypto'
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, it } from 'vitest'
import { sealedSize } from '../../client/encryption/file-cipher'
import { gather } from '../../client/transfer'
import { openCache } from '../../main/storage/cache'
import { eventually } from '../support/installation'
import { installKeyed } from '../support/keys'
import { startTestServer } from '../support/server'

const MB = 1_000_000
const content = (size) => Buffer.alloc(size, `telltale ${randomBytes(5).toString('hex')} `)
const onDisk = (folder) =>
  readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((one) => one.isFile())
    .map((one) => readFileSync(join(one.parentPath, one.name), 'latin1'))
    .join()

async function scene({ encrypted = true, ...options } = {}) {
  const server = await startTestServer(options)
  await server.addUser('Ann')
  await server.addUser('Bo')
  const [ann, bo] = [await installKeyed(server, 'Ann'), await installKeyed(server, 'Bo')]
  await eventually(() => ann.view.users[bo.view.me.id]?.identity).toBeTruthy()
  const group = { name: 'Two', user_ids: [bo.view.me.id], encrypted }
  const channel_id = (await ann.client.request('group.create', group)).channel.id

  async function stage(bytes, name = 'telltale.bin', type = 'application/pdf') {
    const upload_id = randomUUID()
    for (let at = 0; at < bytes.length; at += 333_333) {
      await ann.client.uploads.append(upload_id, bytes.subarray(at, at + 333_333))
    }
    return { upload_id, name, type, size: bytes.length }
  }
  const write = (text, ...uploads) => ann.client.outbox.add({ channel_id, text, uploads })
  async function received(text) {
    await eventually(() => bo.texts(channel_id)).toContain(text)
    return (await bo.client.history.page(channel_id, 9)).messages.find((one) => one.text === text)
  }
  const fetched = async (id, range) =>
    Buffer.from(await gather((await bo.client.download(id, { range })).body, Infinity))
  const expectFile = async (id, bytes, range) =>
    expect(bytes.equals(await fetched(id, range))).toBe(true)
  const used = async () => (await ann.client.request('file.usage', {})).used_bytes
  return { server, ann, bo, channel_id, stage, write, received, fetched, expectFile, used }
}

it('sends files that no disk holds plain, over a restart and a cut, and reads any range', async () => {
  const { server, ann, bo, stage, write, received, expectFile, used } = await scene()
  const [first, film] = [content(1000), content(3 * MB)]
  ann.network.stallAfter(MB)
  const files = [await stage(first), await stage(film, 'telltale.mp4', 'video/mp4')]
  await write('telltale words', ...files, await stage(content(0)))
  await ann.client.drafts.save('somewhere', 'telltale draft')
  await eventually(() => ann.network.stalled()).toBe(1)
  expect(onDisk(ann.folder).includes('telltale')).toBe(false)
  await ann.quit()
  ann.network.cut()
  await ann.start()

  const message = await received('telltale words')
  expect(message.files).toMatchObject([{ size: 1000 }, { name: 'telltale.mp4' }, { size: 0 }])
  const [, { id }] = message.files
  await expectFile(message.files[0].id, first)
  await expectFile(message.files[2].id, content(0))
  await expectFile(id, film)
  await expectFile(id, film.subarray(65_000, 140_001), 'bytes=65000-140000')
  await expectFile(id, film.subarray(-7), 'bytes=-7')
  const { body, ...head } = await bo.client.download(id, { range: 'bytes=2999990-' })
  expect(head).toMatchObject({
    status: 206,
    type: 'video/mp4',
    headers: { 'content-range': 'bytes 2999990-2999999/3000000', 'content-length': '10' },
  })
  expect(await gather(body, Infinity)).toHaveLength(10)
  await expect(bo.client.download(id, { range: 'bytes=3000000-' })).rejects.toThrow(/outside/)

  expect(await used()).toBe(sealedSize(1000) + sealedSize(3 * MB) + sealedSize(0))
  expect(onDisk(server.options.data)).not.toMatch(/telltale|video\/mp4/)
  expect(await ann.client.drafts.list()).toEqual({ somewhere: 'telltale draft' })
})

it('shows a preview offline from its ciphertext, and forgets it with its message', async () => {
  const { ann, bo, stage, write, received, fetched, expectFile } = await scene()
  const small = content(500)
  const preview = await stage(small, 'preview.webp', 'image/webp')
  await write('Look', { ...(await stage(content(900), 'a.png', 'image/png')), preview })
  const { id: message_id, files } = await received('Look')
  const [{ preview_id }] = files
  await expectFile(preview_id, small)
  await bo.goOffline()
  await bo.restart()
  await received('Look')
  await expectFile(preview_id, small)
  expect(onDisk(bo.folder).includes('telltale')).toBe(false)

  await ann.client.request('message.delete', { message_id })
  await bo.goOnline()
  await eventually(() => fetched(preview_id).catch(({ code }) => code)).toBe('not_found')
})

it('uploads again what went up plain before encryption was switched on', async () => {
  const { ann, bo, channel_id, stage, write, received, expectFile, used } = await scene({
    encrypted: false,
  })
  const [done, begun] = [content(1000), content(3 * MB)]
  ann.network.stallAfter(MB)
  await write('Two files', await stage(done), await stage(begun))
  await eventually(() => ann.network.stalled()).toBe(1)
  await bo.client.request('channel.encrypt', { channel_id })
  await eventually(() => ann.view.encryption.conversations[channel_id]).toBeDefined()
  ann.network.cut()

  const { encrypted, files } = await received('Two files')
  expect(encrypted).toBe(true)
  await expectFile(files[0].id, done)
  await expectFile(files[1].id, begun)
  expect(await used()).toBe(sealedSize(1000) + sealedSize(3 * MB))
})

it('encrypts a file that an older version left staged plain', async () => {
  const { ann, channel_id, received, expectFile } = await scene()
  const [bytes, upload_id, place] = [
    content(100),
    randomUUID(),
    join(ann.folder, ann.records[0].id),
  ]
  await ann.quit()
  mkdirSync(`${place}.uploads`, { recursive: true })
  writeFileSync(join(`${place}.uploads`, upload_id), bytes)
  const uploads = [{ upload_id, name: 'old.txt', type: 'text/plain', size: 100 }]
  const entry = { channel_id, client_id: 'old', text: 'From before', failure: null, uploads }
  const cache = openCache(`${place}.db`)
  await cache.write([{ op: 'put_outbox', entry }], { durable: true })
  await cache.close()
  await ann.start()
  await expectFile((await received('From before')).files[0].id, bytes)
})

it('says how large a file can be once encrypted, and sends one of that size', async () => {
  const { stage, write, received } = await scene({ limits: { upload_bytes: 1000 } })
  await expect(write('No', await stage(content(1000)))).rejects.toThrow(/at most 962 bytes/)
  await write('Yes', await stage(content(962)))
  expect((await received('Yes')).files).toMatchObject([{ size: 962 }])
})

it('does not hand over ciphertext as the file, when its key has not been met', async () => {
  const { bo, stage, write, received, fetched } = await scene()
  await write('Here', await stage(content(10)))
  const [{ id }] = (await received('Here')).files
  bo.client.encryption.fileKeys.of = () => undefined
  await expect(fetched(id)).rejects.toThrow(/is encrypted/)
})
