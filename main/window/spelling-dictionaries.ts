import { mkdir, readFile, rename, writeFile } from 'node:fs/promises'
import { join } from 'node:path'

export interface Dictionary {
  /** As the spell checker knows it. */
  language: string
  /** The name under which Chromium looks for it. */
  file: string
  /** The names that an installed copy may have, best first. */
  sources: string[]
}

/** Chromium's file names carry a version, which is 3-0 for every language not listed. */
const VERSIONS: Record<string, string> = { en: '10-1', cy: '1-0', fa: '9-0', tr: '4-0', uk: '5-0' }
/** Chromium names these by language alone. */
const REGIONLESS: Record<string, string> = { hy: '1-0', ko: '3-0', sq: '3-0', sr: '4-0' }
/** These have a dictionary for each region. */
const REGIONAL = ['en', 'pt']

export function dictionaryFor(tag: string, supported: readonly string[]): Dictionary | null {
  const [, base, region] = /^([a-z]{2,3})(?:[-_]([A-Z]{2}))?(?![a-z])/.exec(tag) ?? []
  if (!base || !supported.some((one) => one.split('-')[0] === base)) return null
  const usual = new Intl.Locale(base).maximize().region
  const own = REGIONAL.includes(base) && supported.includes(`${base}-${region}`)
  const regional = `${base}-${own ? region : usual}`
  const version = REGIONLESS[base]
  return {
    language: supported.includes(regional) ? regional : base,
    file: version ? `${base}-${version}.bdic` : `${regional}-${VERSIONS[base] ?? '3-0'}.bdic`,
    sources: [`${base}_${region ?? usual}`, regional.replace('-', '_'), base].map(
      (name) => `${name}.bdic`,
    ),
  }
}

function read(path: string): Promise<Buffer | null> {
  return readFile(path).catch(() => null)
}

/** Copies a dictionary to where Chromium would have downloaded it. False if there is none. */
export async function supply(
  { file, sources }: Dictionary,
  from: string[],
  to: string,
): Promise<boolean> {
  const target = join(to, file)
  for (const path of sources.flatMap((name) => from.map((folder) => join(folder, name)))) {
    const wanted = await read(path)
    if (!wanted) continue
    if ((await read(target))?.equals(wanted)) return true
    await mkdir(to, { recursive: true })
    await writeFile(`${target}.part`, wanted)
    await rename(`${target}.part`, target)
    return true
  }
  return false
}
