import { existsSync, readFileSync, writeFileSync } from 'node:fs'
import { runInForeground } from '../programs'
import { SetupError } from '../setup-error'
import { fingerprint } from './freshness'

export type TargetName = 'server' | 'web' | 'desktop'

interface Target {
  sources: string[]
  outputs: string[]
  /** Arguments to Node. */
  command: string[]
}

const common = ['package.json', 'package-lock.json', 'tsconfig.base.json', 'scripts/build']

export const targets: Record<TargetName, Target> = {
  server: {
    sources: [
      ...common,
      'rolldown.server.config.ts',
      ...['scripts/reference', 'protocol', 'server', 'client', 'node', 'sdk'],
    ],
    outputs: ['out/server', 'out/client'],
    command: ['node_modules/rolldown/bin/cli.mjs', '-c', 'rolldown.server.config.ts'],
  },
  web: {
    sources: [...common, 'vite.web.config.ts', 'protocol', 'client', 'web', 'renderer', 'assets'],
    outputs: ['out/web'],
    command: ['node_modules/vite/bin/vite.js', 'build', '-c', 'vite.web.config.ts', '-l', 'warn'],
  },
  desktop: {
    sources: [
      ...common,
      'electron.vite.config.ts',
      ...['protocol', 'client', 'node', 'main', 'preload', 'renderer', 'assets'],
    ],
    outputs: ['out/main', 'out/preload', 'out/renderer'],
    command: ['node_modules/electron-vite/bin/electron-vite.js', 'build', '--logLevel', 'warn'],
  },
}

const stampOf = (name: TargetName): string => `out/${name}.stamp`

export async function build(name: TargetName): Promise<void> {
  const { sources, outputs, command } = targets[name]
  console.error(`Building the ${name === 'web' ? 'web client' : name}…`)
  // Taken first, so that an edit made during the build is not counted as built.
  const before = fingerprint(sources)
  const code = await runInForeground(process.execPath, command, { stdio: ['ignore', 2, 2] })
  if (code !== 0) throw new SetupError(`The ${name} build failed.`)
  writeFileSync(stampOf(name), before + fingerprint(outputs))
}

/** The outputs count too: `npm run dev` overwrites them with development builds. */
export async function buildIfChanged(name: TargetName): Promise<void> {
  const { sources, outputs } = targets[name]
  const built = existsSync(stampOf(name)) ? readFileSync(stampOf(name), 'utf8') : null
  if (built !== fingerprint(sources) + fingerprint(outputs)) await build(name)
}
