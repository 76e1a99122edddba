import { join } from 'node:path'
import { rolldown } from 'rolldown'
import { storageContract } from '../client/storage-contract'
import { ROOT } from './support/app'
import { expect } from './support/fixtures'
import { test } from './support/web-fixtures'

test('IndexedDB keeps the storage contract', async ({ copy, browse }) => {
  const bundle = await rolldown({ input: join(ROOT, 'web/storage/cache.ts') })
  const [{ code }] = (await bundle.generate({ format: 'iife', name: 'cache' })).output
  const { page } = await browse(copy.url)
  await page.evaluate(`${code}; window.cache = cache`)

  async function open(name, holder = 'one') {
    const storage = await page.evaluateHandle(
      ([name, holder]) =>
        window.cache.openCache(name, { holder, lost: () => (window.lost = holder) }),
      [name, holder],
    )
    const call =
      (method) =>
      (...args) =>
        storage.evaluate((one, [method, args]) => one[method](...args), [method, args])
    return new Proxy({}, { get: (_, method) => (method === 'then' ? undefined : call(method)) })
  }

  for (const [name, check] of Object.entries(storageContract)) {
    await test.step(name, () => check(() => open(name), expect))
  }

  await test.step('only the latest holder of the lease can write', async () => {
    const save = (storage, cursor) =>
      storage.write([{ op: 'save', fields: { cursor } }], { durable: true })
    const [before, after] = [await open('leased', 'before'), await open('leased', 'after')]
    await save(after, 'kept')
    await expect(save(before, 'stale')).rejects.toThrow(/taken over/)
    expect((await after.load()).saved).toEqual({ cursor: 'kept' })
    expect(await page.evaluate(() => window.lost)).toBe('before')
  })

  await test.step('a later version adds a store, and an earlier one refuses the result', async () => {
    await page.evaluate(() => window.cache.MIGRATIONS.push((db) => db.createObjectStore('more')))
    const upgraded = await open('leased', 'newer')
    expect((await upgraded.load()).saved).toEqual({ cursor: 'kept' })
    await page.evaluate(() => void window.cache.MIGRATIONS.pop())
    await expect(open('leased')).rejects.toThrow(/VersionError/)
  })
})
