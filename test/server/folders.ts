import { createHash } from 'node:crypto'
import { mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs'
import { dirname, join, sep } from 'node:path'

export function putFiles(folder: string, files: Record<string, string | Buffer>): void {
  for (const [path, contents] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true })
    writeFileSync(join(folder, path), contents)
  }
}

/** A hash of each file below a folder, by its path. */
export function hashesIn(folder: string): Record<string, string> {
  const hash = (path: string) =>
    createHash('sha256')
      .update(readFileSync(join(folder, path)))
      .digest('hex')
  return Object.fromEntries(
    readdirSync(folder, { recursive: true, encoding: 'utf8' })
      .filter((path) => statSync(join(folder, path)).isFile())
      .map((path) => [path.replaceAll(sep, '/'), hash(path)]),
  )
}

/** The files below a folder that hold a text anywhere in their bytes. */
export function filesHolding(folder: string, text: string): string[] {
  return Object.keys(hashesIn(folder)).filter((path) =>
    readFileSync(join(folder, path)).includes(text),
  )
}
