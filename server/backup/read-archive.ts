import { createHash } from 'node:crypto'
import { open, type FileHandle } from 'node:fs/promises'
import { pipeline } from 'node:stream'
import { text } from 'node:stream/consumers'
import { createGunzip } from 'node:zlib'
import { extract } from 'tar-stream'
import { ParlorError } from '../../protocol/errors'
import { DATABASE_FILE, type ArchiveSummary } from '../../protocol/hosting'
import { describeFault, faultCode } from '../faults'
import { treatmentOf } from '../store/layout'
import {
  checksumLine,
  CHECKSUMS_ENTRY,
  damaged,
  DATA_PREFIX,
  foreign,
  isSafePath,
  MANIFEST_ENTRY,
  parseManifest,
  summarize,
  type Manifest,
} from './manifest'

const LARGEST_MANIFEST_BYTES = 64 * 1024

type Body = AsyncIterable<Buffer>

/** Is given each of the server's files. It must read `body` to its end, or throw a `ParlorError`. */
export type Receiver = (path: string, size: number, body: Body) => Promise<void>

async function drain(body: Body): Promise<void> {
  for await (const chunk of body) void chunk
}

function pathOf(file: string, name: string, type: unknown): string {
  const path = name.slice(DATA_PREFIX.length)
  const isData = type === 'file' && name.startsWith(DATA_PREFIX)
  if (isData && isSafePath(path) && treatmentOf(path) !== 'omit') return path
  throw damaged(file, `it holds ${JSON.stringify(name)}, which has no place in a data folder`)
}

function explain(error: unknown, file: string, recognised: boolean): ParlorError {
  if (error instanceof ParlorError) return error
  const code = faultCode(error)
  if (/^E[A-Z]+$/.test(code)) {
    return new ParlorError('unavailable', `Cannot read ${file}: ${describeFault(error)}.`)
  }
  if (code === 'Z_BUF_ERROR') return damaged(file, 'it is cut short')
  const badGzip = code === 'Z_DATA_ERROR' && !/header check/.test(String(error))
  return recognised || badGzip ? damaged(file, 'part of it cannot be unpacked') : foreign(file)
}

/** Reads a backup to its end and verifies it. What `receive` got is sound only if this resolves. */
export async function readArchive(
  file: string,
  receive: Receiver = (_path, _size, body) => drain(body),
): Promise<ArchiveSummary> {
  let handle: FileHandle | undefined
  let manifest: Manifest | undefined
  try {
    handle = await open(file, 'r')
    const bytes = (await handle.stat()).size
    if (bytes === 0) throw damaged(file, 'it is empty')
    const tar = extract()
    // A failure reaches the loop below, through `tar`.
    pipeline(handle.createReadStream(), createGunzip(), tar, () => undefined)

    const expected = createHash('sha256')
    const seen = new Set<string>()
    let verified = false
    for await (const entry of tar) {
      const { name, type, size = 0 } = entry.header
      const hash = createHash('sha256')
      const body = (async function* (): Body {
        for await (const chunk of entry as Body) {
          hash.update(chunk)
          yield chunk
        }
      })()
      if (verified || seen.has(name)) throw damaged(file, 'it holds more than it lists')
      seen.add(name)

      if (!manifest) {
        if (name !== MANIFEST_ENTRY || size > LARGEST_MANIFEST_BYTES) throw foreign(file)
        manifest = parseManifest(await text(body), file)
      } else if (name === CHECKSUMS_ENTRY) {
        await drain(body)
        verified = hash.digest('hex') === expected.digest('hex')
        if (!verified) throw damaged(file, 'its files do not match their checksums')
        continue
      } else {
        await receive(pathOf(file, name, type), size, body)
      }
      expected.update(checksumLine(hash.digest('hex'), name))
    }
    if (!manifest) throw foreign(file)
    if (!verified) throw damaged(file, 'it is cut short')
    if (!seen.has(DATA_PREFIX + DATABASE_FILE)) throw damaged(file, 'it holds no database')
    return summarize(manifest, bytes)
  } catch (error) {
    throw explain(error, file, manifest !== undefined)
  } finally {
    await handle?.close()
  }
}
