import { mkdirSync } from 'node:fs'
import { rm } from 'node:fs/promises'
import { join } from 'node:path'
import { app } from 'electron'
import { z } from 'zod'
import type { AccountShelf } from '../../client/accounts'
import { takeUpReturned } from '../../client/encryption/secrets-returned'
import type { Staging } from '../../client/staging'
import { log } from '../log'
import { isAccountRecord } from './account-record'
import { deleteCache, openCache, type Cache } from './cache'
import { openJsonFile } from './json-file'
import type { Keyring } from './keyring'
import { openStaging } from '../../node/staging'

const storedToken = z.union([z.object({ sealed: z.base64() }), z.object({ plain: z.string() })])

/** Accounts in the app's data folder: their list, their tokens, and a cache for each. */
export function openShelf(keyring: Keyring | null): AccountShelf {
  const accounts = openJsonFile('accounts')
  const tokens = openJsonFile('tokens')
  const folder = join(app.getPath('userData'), 'accounts')
  mkdirSync(folder, { recursive: true, mode: 0o700 })
  const cacheFile = (id: string): string => join(folder, `${id}.db`)
  const stagingFolder = (id: string): string => join(folder, `${id}.uploads`)
  const caches = new Map<string, Cache>()

  const entries = [accounts.get('accounts') ?? []].flat()
  // These stay in the file, for a newer version that wrote them or a person who can mend them.
  const unreadable = entries.filter((entry) => !isAccountRecord(entry))
  if (unreadable.length > 0) log.warn({ count: unreadable.length }, 'Skipping unreadable accounts')

  async function writeToken(id: string, token: string | null): Promise<void> {
    if (token === null) tokens.delete(id)
    else if (keyring) tokens.set(id, { sealed: (await keyring.seal(token)).toString('base64') })
    else tokens.set(id, { plain: token })
  }

  async function readToken(id: string): Promise<string | null> {
    const stored = storedToken.safeParse(tokens.get(id)).data
    if (!stored) return null
    if ('plain' in stored) {
      if (keyring) {
        await writeToken(id, stored.plain).catch((error: unknown) =>
          log.warn(error, 'A token could not be sealed'),
        )
      }
      return stored.plain
    }
    // The sealed token is left in place: a keyring that is locked today may open tomorrow.
    const token = await keyring?.unseal(Buffer.from(stored.sealed, 'base64')).catch(() => null)
    if (!token) log.warn({ account: id }, 'The keyring cannot open this account’s token')
    return token ?? null
  }

  async function openStorage(id: string): Promise<Cache> {
    const cache = openCache(cacheFile(id), keyring)
    caches.set(id, cache)
    await takeUpReturned(cache).catch((error: unknown) =>
      log.warn(error, 'Keys that were set aside could not be taken up'),
    )
    return cache
  }

  /** The client sweeps up what it finds listed and has no message for. */
  function sparingStaging(id: string): Staging {
    const staging = openStaging(stagingFolder(id))
    const list = async (): Promise<string[]> => {
      const aside = new Set(await caches.get(id)?.uploadsAside())
      return (await staging.list()).filter((one) => !aside.has(one))
    }
    return { ...staging, list }
  }

  return {
    readRecords: () => [accounts.get('accounts')].flat().filter(isAccountRecord),
    writeRecords: (records) => accounts.set('accounts', [...records, ...unreadable]),
    readToken,
    writeToken,
    openStorage,
    openStaging: sparingStaging,
    deleteStorage: async (id) => {
      caches.delete(id)
      deleteCache(cacheFile(id))
      await rm(stagingFolder(id), { recursive: true, force: true })
    },
  }
}
