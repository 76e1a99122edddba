import { createHash } from 'node:crypto'
import { createWriteStream } from 'node:fs'
import { open } from 'node:fs/promises'
import { Readable } from 'node:stream'
import { pipeline } from 'node:stream/promises'
import { constants, createGzip } from 'node:zlib'
import { pack, type Pack } from 'tar-stream'
import { unlessDeleted } from './contents'
import {
  checksumLine,
  CHECKSUMS_ENTRY,
  DATA_PREFIX,
  MANIFEST_ENTRY,
  type Manifest,
} from './manifest'

export interface Member {
  /** Within the data folder. */
  path: string
  /** Where its bytes are read from. */
  source: string
}

/** Gives the entry's line among the checksums. */
async function add(tar: Pack, name: string, size: number, body: Readable): Promise<string> {
  const hash = createHash('sha256')
  async function* hashed(): AsyncGenerator<Buffer> {
    let bytes = 0
    for await (const chunk of body as AsyncIterable<Buffer>) {
      hash.update(chunk)
      bytes += chunk.length
      yield chunk
    }
    if (bytes !== size) throw new Error(`${name} changed while it was read. Try again`)
  }
  await pipeline(Readable.from(hashed()), tar.entry({ name, size, mode: 0o600 }))
  return checksumLine(hash.digest('hex'), name)
}

function addText(tar: Pack, name: string, text: string): Promise<string> {
  const bytes = Buffer.from(text)
  return add(tar, name, bytes.length, Readable.from([bytes]))
}

async function fill(tar: Pack, manifest: Manifest, members: AsyncIterable<Member>): Promise<void> {
  let checksums = await addText(tar, MANIFEST_ENTRY, `${JSON.stringify(manifest, null, 2)}\n`)
  for await (const { path, source } of members) {
    // Once open, a file can be read to its end even if it is deleted.
    const handle = await unlessDeleted(open(source, 'r'))
    if (!handle) continue
    try {
      const { size } = await handle.stat()
      checksums += await add(tar, DATA_PREFIX + path, size, handle.createReadStream())
    } finally {
      await handle.close()
    }
  }
  await addText(tar, CHECKSUMS_ENTRY, checksums)
  tar.finalize()
}

/** Streams a gzipped tar into a new private file. */
export async function writeArchive(
  file: string,
  manifest: Manifest,
  members: AsyncIterable<Member>,
): Promise<void> {
  const tar = pack()
  // Most of a large backup is pictures and video, which no effort makes smaller.
  const gzip = createGzip({ level: constants.Z_BEST_SPEED })
  const written = pipeline(tar, gzip, createWriteStream(file, { flags: 'wx', mode: 0o600 }))
  const filled = fill(tar, manifest, members).catch((error: Error) => tar.destroy(error))
  await written
  await filled
}
