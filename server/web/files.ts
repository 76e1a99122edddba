import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { readFile } from 'node:fs/promises'
import { dirname, extname, join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { promisify } from 'node:util'
import { brotliCompress, constants, gzip } from 'node:zlib'
import { version } from '../../package.json'
import { digest } from '../secrets'

export const PAGE = 'index.html'
/** The files in it have a hash of their contents in their names. */
export const HASHED = 'assets'

const TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.json': 'application/json',
  '.webmanifest': 'application/manifest+json',
  '.svg': 'image/svg+xml',
  '.png': 'image/png',
  '.woff2': 'font/woff2',
  '.wav': 'audio/wav',
  '.wasm': 'application/wasm',
}
const DENSE = ['.png', '.woff2']

export type Encoding = 'br' | 'gzip' | 'identity'

const encoders: Record<Encoding, (bytes: Buffer) => Promise<Buffer>> = {
  // The best quality takes seconds, which the first visitor would have to wait.
  br: (bytes) =>
    promisify(brotliCompress)(bytes, { params: { [constants.BROTLI_PARAM_QUALITY]: 6 } }),
  gzip: (bytes) => promisify(gzip)(bytes),
  identity: (bytes) => Promise.resolve(bytes),
}

/** The server is bundled into `out/server`, in a checkout, a package and the desktop app alike. */
export function builtWebFolder(): string {
  return join(dirname(fileURLToPath(import.meta.url)), '..', 'web')
}

/**
 * The built web client. A request can only choose among the names that were found at the start, so
 * no path is ever made of it. Each file is read and compressed once, when it is first wanted.
 */
export class WebFiles {
  readonly build: string
  /** One `ETag` serves all the files, since they change only together. */
  readonly tag: string
  private readonly page: Buffer
  private readonly names: Set<string>
  private readonly held = new Map<string, Promise<Buffer>>()

  /** Null if the web client was not built. */
  static find(folder: string, pin: string | null): WebFiles | null {
    return existsSync(join(folder, PAGE)) ? new WebFiles(folder, pin) : null
  }

  private constructor(
    private readonly folder: string,
    pin: string | null,
  ) {
    // The page names the other files by their hashes, so it stands for them all.
    const page = readFileSync(join(folder, PAGE), 'utf8')
    this.build = `${version}-${digest(page).slice(0, 12)}`
    this.page = Buffer.from(page.replace('{{build}}', this.build).replace('{{pin}}', pin ?? ''))
    this.tag = `W/"${digest(this.build, pin ?? '').slice(0, 16)}"`
    const hashed = existsSync(join(folder, HASHED)) ? readdirSync(join(folder, HASHED)) : []
    this.names = new Set([...readdirSync(folder), ...hashed.map((name) => `${HASHED}/${name}`)])
  }

  /** Undefined unless it is one of the files. */
  typeOf(name: string): string | undefined {
    return this.names.has(name) ? TYPES[extname(name)] : undefined
  }

  compresses(name: string): boolean {
    return !DENSE.includes(extname(name))
  }

  /** Null if it has gone since the start, as after an upgrade without a restart. */
  async read(name: string, encoding: Encoding): Promise<Buffer | null> {
    const key = `${encoding} ${name}`
    if (!this.held.has(key)) {
      const plain = name === PAGE ? Promise.resolve(this.page) : readFile(join(this.folder, name))
      this.held.set(key, plain.then(encoders[encoding]))
    }
    return this.held.get(key)!.catch(() => (this.held.delete(key), null))
  }
}
