import { createHash } from 'node:crypto'
import { cpSync, existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync } from 'node:fs'
import { rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join, relative, sep } from 'node:path'
import { appOnlyPackages, nativePackages } from '../build/externals'
import { perform } from '../programs'
import { SetupError } from '../setup-error'
import { systemOf } from './binary-format'

interface Locked {
  version: string
  integrity: string
  dev?: boolean
  devOptional?: boolean
  os?: string[]
  cpu?: string[]
  libc?: string[]
}

const UNUSED = /^(src|libuiohook|binding\.gyp)$|\.(map|md|h|d\.[cm]?ts)$/

function packagesFor(platform: string, arch: string): [string, Locked][] {
  const lock = JSON.parse(readFileSync('package-lock.json', 'utf8')) as {
    packages: Record<string, Locked>
  }
  const allows = (list: string[] | undefined, own: string): boolean => list?.includes(own) ?? true
  return Object.entries(lock.packages).filter(
    ([path, { dev, devOptional, os, cpu, libc }]) =>
      path !== '' &&
      (!(dev || devOptional) || appOnlyPackages.some((name) => path === `node_modules/${name}`)) &&
      allows(os, platform) &&
      allows(cpu, arch) &&
      allows(libc, 'glibc'),
  )
}

/** npm installs only this machine's optional packages. Another's is held to the lock file's hash. */
function fetchPackage(path: string, { version, integrity }: Locked, scratch: string): string {
  const spec = `${path.split('node_modules/').at(-1)}@${version}`
  const cwd = mkdtempSync(join(scratch, 'package-'))
  const shell = process.platform === 'win32'
  perform('npm', ['pack', spec, '--ignore-scripts', '--loglevel=error'], { cwd, shell })
  const [tarball = ''] = readdirSync(cwd)
  const hash = createHash('sha512').update(readFileSync(join(cwd, tarball)))
  if (`sha512-${hash.digest('base64')}` !== integrity) {
    throw new SetupError(`${spec} does not match its hash in package-lock.json.`)
  }
  perform('tar', ['-xzf', tarball], { cwd })
  return join(cwd, 'package')
}

/** Fills `folder/node_modules` with what the bundles leave to `require`, for one system alone. */
export function stageNatives(folder: string, platform: string, arch: string): void {
  rmSync(folder, { recursive: true, force: true })
  mkdirSync(folder, { recursive: true })
  const scratch = mkdtempSync(join(tmpdir(), 'parlor-natives-'))
  try {
    for (const [path, locked] of packagesFor(platform, arch)) {
      const source = existsSync(path) ? path : fetchPackage(path, locked, scratch)
      const filter = (file: string): boolean =>
        file.endsWith('.node')
          ? systemOf(readFileSync(file)) === `${platform}-${arch}`
          : !UNUSED.test(relative(source, file))
      cpSync(source, join(folder, path), { recursive: true, filter })
    }
  } finally {
    rmSync(scratch, { recursive: true, force: true })
  }
}

/** Throws unless each native package has a binary in `modules`, and all are for this system. */
export function checkNatives(modules: string, platform: string, arch: string): void {
  const binaries = (
    existsSync(modules) ? readdirSync(modules, { recursive: true, encoding: 'utf8' }) : []
  )
    .filter((path) => path.endsWith('.node'))
    .map((path) => path.replaceAll(sep, '/'))
  const missing = nativePackages
    // A binary is in the package, in one named after it, or in a scope named after it.
    .filter(
      (name) => !binaries.some((path) => path.startsWith(name) || path.startsWith(`@${name}/`)),
    )
    .map((name) => `${name} has no binary`)
  const foreign = binaries.flatMap((path) => {
    const system = systemOf(readFileSync(join(modules, path)))
    return system === `${platform}-${arch}` ? [] : [`${path} is for ${system}`]
  })
  const faults = [...missing, ...foreign]
  if (faults.length === 0) return
  throw new SetupError([`The ${platform}-${arch} package would not run:`, ...faults].join('\n  '))
}
