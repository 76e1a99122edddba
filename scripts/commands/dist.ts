import { dirname, resolve } from 'node:path'
import { VERSION } from '../../main/updates/manifest'
import { readSource, type UpdateSource } from '../../main/updates/source'
import { version } from '../../package.json'
import { buildIfChanged } from '../build/targets'
import { readArguments } from '../packaging/arguments'
import { chooseRuntime } from '../runtime/choose'
import { SetupError } from '../setup-error'
import { archivePackages, ensurePackages } from '../system/packages'
import { findProgram } from '../system/path'

const USAGE =
  'Usage: npm run dist -- [TARGET...] [--out DIR] [--test] [--uncompressed] [--as-version X.Y.Z]'

const options = {
  out: { type: 'string', default: 'dist' },
  test: { type: 'boolean', default: false },
  uncompressed: { type: 'boolean', default: false },
  'as-version': { type: 'string', default: version },
} as const

function updateSource(): UpdateSource | null {
  try {
    return readSource(process.env)
  } catch (error) {
    throw new SetupError((error as Error).message)
  }
}

/** Whoever needs the fallback runtime cannot download electron-builder's tools either. */
function useSystemArchiver(): void {
  ensurePackages(archivePackages)
  const archiver = findProgram('7za')
  if (!archiver) throw new SetupError('A tar.gz needs 7za, from p7zip.')
  process.env.ELECTRON_BUILDER_7ZIP_PATH ??= archiver
}

/** The best compression takes minutes, which only a release is worth. */
function compressLightly(): void {
  process.env.ELECTRON_BUILDER_COMPRESSION_LEVEL ??= '1'
  process.env.DPKG_DEB_COMPRESSOR_LEVEL ??= '1'
}

export async function run(args: string[]): Promise<number> {
  const { values, positionals } = readArguments({ args, options, allowPositionals: true }, USAGE)
  const updates = updateSource()
  if (!VERSION.test(values['as-version'])) {
    throw new SetupError(`The version must be three numbers, not ${values['as-version']}.`)
  }
  if (values.test && process.platform !== 'linux') throw new SetupError('--test is for Linux.')

  const { kind, executable } = chooseRuntime()
  const fallback = kind === 'fallback'
  const targets = positionals.length === 0 && fallback ? ['deb', 'tar.gz'] : positionals
  if (fallback && targets.includes('tar.gz')) useSystemArchiver()
  // With any runtime, so that the deb that is released is made like the deb that is tested.
  if (findProgram('dpkg-deb')) {
    process.env.CUSTOM_FPM_PATH ??= resolve('scripts/packaging/dpkg-fpm.js')
  }

  await buildIfChanged('server')
  await buildIfChanged('web')
  await buildIfChanged('desktop')
  const { pack } = await import('../packaging/pack')
  const recipe = {
    version: values['as-version'],
    output: resolve(values.out),
    updates,
    testRuntime: fallback || values.test ? { kind, folder: dirname(executable) } : null,
    uncompressed: values.uncompressed,
    homepage: process.env.PARLOR_HOMEPAGE,
    maintainer: process.env.PARLOR_MAINTAINER,
  }
  if (recipe.testRuntime) compressLightly()
  for (const path of await pack(recipe, targets)) console.log(path)
  if (recipe.testRuntime) console.error('This is a test build. It cannot be released.')
  if (!updates) console.error('No feed was given, so this build does not update itself.')
  return 0
}
