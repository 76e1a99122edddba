import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { expect, it, onTestFinished } from 'vitest'
import { openCache } from '../../main/storage/cache'
import { storageContract } from './storage-contract'

it.each(Object.entries(storageContract))('SQLite %s', async (_name, check) => {
  const folder = mkdtempSync(join(tmpdir(), 'parlor-cache-'))
  let storage
  onTestFinished(async () => {
    await storage.close()
    rmSync(folder, { recursive: true })
  })
  await check(() => (storage = openCache(join(folder, 'cache.db'))), expect)
})
