import { chmod } from 'node:fs/promises'
import type { BuildOptions, Plugin } from 'rolldown'
import { CLIENT_ENTRY, clientBeside, clientPackage } from './scripts/build/client-package'
import { externals } from './scripts/build/externals'

/** The rest of turn-server is an ICE client, with a public STUN server as its default. */
const turnProtocolOnly: Plugin = {
  name: 'turn-protocol-only',
  load: (id) =>
    /[\\/]turn-server[\\/]index\.js$/.test(id)
      ? `export { default as Session } from './src/session.js'
         export * as wire from './src/wire.js'`
      : null,
}

// Each entry is bundled alone: a shared chunk would run before the entry's own polyfills.
function singleFile(input: string, file: string, ...plugins: Plugin[]): BuildOptions {
  return {
    input,
    plugins: [turnProtocolOnly, ...plugins],
    platform: 'node',
    external: externals,
    transform: { target: 'node18' },
    // Node's `import()` cannot see into an asar archive on every Electron, and `require` can.
    output: { file, format: 'cjs', strict: true, codeSplitting: false, dynamicImportInCjs: false },
  }
}

function executable(file: string): Plugin {
  return {
    name: 'executable',
    renderChunk: (code) => (code.startsWith('#!') ? null : `#!/usr/bin/env node\n${code}`),
    writeBundle: () => chmod(file, 0o755),
  }
}

const bin = 'out/server/parlor.cjs'

export default [
  singleFile('server/cli/index.ts', bin, clientBeside, executable(bin)),
  singleFile('server/utility.ts', 'out/server/utility.cjs'),
  singleFile('server/features/databases/runner/main.ts', 'out/server/database.cjs'),
  singleFile(CLIENT_ENTRY, 'out/client/index.cjs', clientPackage),
]
