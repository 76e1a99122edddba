import { createReadStream } from 'node:fs'
import { mkdir, open, readdir, rm, type FileHandle } from 'node:fs/promises'
import { join } from 'node:path'
import type { Staging } from '../client/staging'

/** One account's uploads-to-be, as files in a folder. */
export function openStaging(folder: string): Staging {
  function fileOf(id: string): string {
    if (!/^[\w-]+$/.test(id)) throw new Error('That is no upload id.')
    return join(folder, id)
  }

  /** Resolves to the file's size afterwards. */
  async function change(id: string, work: (file: FileHandle) => Promise<void>): Promise<number> {
    await mkdir(folder, { recursive: true, mode: 0o700 })
    const file = await open(fileOf(id), 'a', 0o600)
    try {
      await work(file)
      return (await file.stat()).size
    } finally {
      await file.close()
    }
  }

  return {
    append: (id, chunk) => change(id, (file) => file.appendFile(chunk)),
    seal: (id) => change(id, (file) => file.sync()),
    read: (id) => createReadStream(fileOf(id)),
    remove: async (id) => rm(fileOf(id), { force: true }),
    list: () => readdir(folder),
  }
}
