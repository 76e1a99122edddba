import { createHash, randomBytes, randomUUID } from 'node:crypto'
import { readdirSync, readFileSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { expect, it } from 'vitest'
import { gather } from '../../client/transfer'
import { eventually, install } from '../support/installation'
import { startTestServer } from '../support/server'

const MB = 1_000_000
const digest = (bytes) => createHash('sha256').update(bytes).digest('hex')

async function scene(options) {
  const server = await startTestServer({ tls: true, ...options })
  await server.addUser('Ann')
  await server.addUser('Bo')
  const [ann, bo] = [await install(server, 'Ann'), await install(server, 'Bo')]
  const stagingFolder = join(ann.folder, `${ann.records[0].id}.uploads`)

  async function stage(bytes, name = 'notes.bin', type = 'application/octet-stream') {
    const upload_id = randomUUID()
    for (let at = 0; at < bytes.length; at += MB) {
      await ann.client.uploads.append(upload_id, bytes.subarray(at, at + MB))
    }
    return { upload_id, name, type, size: bytes.length }
  }
  const write = (text, ...uploads) =>
    ann.client.outbox.add({ channel_id: ann.general, text, uploads })
  const latest = async () => (await bo.client.history.page(bo.general, 1)).messages[0]
  const fetched = async (id, more) => gather((await bo.client.download(id, more)).body, Infinity)
  const used = async () => (await ann.client.request('file.usage', {})).used_bytes
  return { server, ann, bo, stage, write, latest, fetched, used, stagingFolder }
}

it('sends a file written offline after a restart, whole and ahead of the text behind it', async () => {
  const { ann, bo, stage, write, fetched, stagingFolder } = await scene()
  const bytes = randomBytes(2.5 * MB)
  await ann.goOffline()
  await stage(randomBytes(10), 'never sent')
  await write('Here it is', await stage(bytes), await stage(Buffer.alloc(0), 'empty'))
  await write('What do you think?')
  await ann.restart()
  expect(readdirSync(stagingFolder)).toHaveLength(2)

  await ann.goOnline()
  await eventually(() => bo.texts()).toEqual(['Here it is', 'What do you think?'])
  const [{ files }] = (await bo.client.history.page(bo.general, 2)).messages
  expect(files).toMatchObject([{ name: 'notes.bin' }, { name: 'empty', size: 0 }])
  expect(digest(await fetched(files[0].id))).toBe(digest(bytes))
  expect([...(await fetched(files[0].id, { range: 'bytes=5-7' }))]).toEqual([
    ...bytes.subarray(5, 8),
  ])
  await eventually(() => readdirSync(stagingFolder)).toEqual([])
})

it('lets text overtake a large upload, which goes on after a cut without reserving twice', async () => {
  const { ann, bo, stage, write, latest, fetched, used } = await scene()
  const bytes = randomBytes(12 * MB)
  ann.network.stallAfter(MB)
  await write('Large', await stage(bytes))
  await write('Small talk')
  await eventually(() => bo.texts()).toEqual(['Small talk'])
  await eventually(() => ann.network.stalled()).toBe(1)
  expect(Object.keys(ann.view.progress)).toEqual([ann.view.outbox[0].client_id])

  ann.network.cut()
  await eventually(() => bo.texts()).toEqual(['Small talk', 'Large'])
  expect(digest(await fetched((await latest()).files[0].id))).toBe(digest(bytes))
  expect(await used()).toBe(bytes.length)
})

it('cancels an upload, here and on the server, and sends what waited behind it', async () => {
  const { ann, bo, stage, write, used, stagingFolder } = await scene()
  ann.network.stallAfter(MB)
  await write('Never mind', await stage(randomBytes(8 * MB)))
  await write('Behind it')
  await eventually(() => ann.network.stalled()).toBe(1)
  await ann.client.outbox.discard(ann.view.outbox[0].client_id)
  await eventually(() => bo.texts()).toEqual(['Behind it'])
  await eventually(used).toBe(0)
  expect(readdirSync(stagingFolder)).toEqual([])
})

it('fails with the cause when the quota is used up, or the file is gone from the disk', async () => {
  const { ann, bo, stage, write, stagingFolder } = await scene({ limits: { quota_bytes: 1000 } })
  await ann.goOffline()
  const lost = await stage(randomBytes(10), 'lost.txt')
  await write('Too much', await stage(randomBytes(2000)))
  await write('Gone', lost)
  await write('Plain')
  rmSync(join(stagingFolder, lost.upload_id))
  await ann.goOnline()
  await eventually(() => bo.texts()).toEqual(['Plain'])
  await eventually(() => ann.view.outbox).toMatchObject([
    { failure: { limit: 'quota_bytes' } },
    { failure: { message: expect.stringContaining('“lost.txt” is no longer') } },
  ])
})

it('refuses a file that is too large or was not handed over whole', async () => {
  const { ann, stage, write } = await scene({ limits: { upload_bytes: MB } })
  await expect(stage(randomBytes(MB + 1))).rejects.toThrow(/at most 1 MB/)
  await expect(write('', { ...(await stage(randomBytes(10))), size: 11 })).rejects.toThrow(
    /not read completely/,
  )
  expect(ann.view.outbox).toEqual([])
})

it('shows a preview offline, and keeps nothing of a message once it is deleted', async () => {
  const { ann, bo, stage, write, latest, fetched } = await scene()
  const small = Buffer.from('\x89PNG\r\n\x1a\n the-bytes-of-a-preview', 'latin1')
  const preview = await stage(small, 'preview.png', 'image/png')
  await write('a-regrettable-remark', {
    ...(await stage(randomBytes(99), 'a.png', 'image/png')),
    preview,
  })
  await eventually(() => bo.texts()).toHaveLength(1)
  const { id, files } = await latest()
  await fetched(files[0].preview_id)
  await bo.goOffline()
  await bo.restart()
  expect([...(await fetched(files[0].preview_id))]).toEqual([...small])
  await expect(fetched(files[0].id)).rejects.toThrow(/out of reach/)

  const onDisk = () =>
    readdirSync(bo.folder)
      .map((name) => readFileSync(join(bo.folder, name), 'latin1'))
      .join()
  expect(onDisk()).toContain('a-regrettable-remark')
  await ann.client.request('message.delete', { message_id: id })
  await bo.goOnline()
  expect(await latest()).toMatchObject({ deleted: true, text: '' })
  expect(onDisk()).not.toMatch(/a-regrettable-remark|the-bytes-of-a-preview/)
})
