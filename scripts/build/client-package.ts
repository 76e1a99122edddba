import { readFileSync } from 'node:fs'
import { resolve } from 'node:path'
import type { Plugin } from 'rolldown'
import type { Description } from '../../protocol/reference/description'
import { clientDeclarations, contractDeclarations } from '../reference/declarations'

export const CLIENT_ENTRY = 'sdk/index.ts'

/** Both module systems get the one bundle, so that `instanceof` holds between them. */
export const clientPackage: Plugin = {
  name: 'client-package',
  generateBundle() {
    const read = (path: string): string => readFileSync(path, 'utf8')
    const description = JSON.parse(read('protocol/reference/schema.json')) as Description
    const files = {
      'index.mjs': `import client from './index.cjs'\nexport const { connect, ParlorError } = client\n`,
      'index.d.mts': `export * from './index.cjs'\n`,
      'index.d.cts': clientDeclarations(read('sdk/face.ts')),
      'contract.d.cts': contractDeclarations(description),
    }
    for (const [fileName, source] of Object.entries(files)) {
      this.emitFile({ type: 'asset', fileName, source })
    }
  },
}

/** `parlor serve` would otherwise read the whole client at every start. */
export const clientBeside: Plugin = {
  name: 'client-beside',
  resolveId: (source, importer = '') =>
    `${resolve(importer, '..', source)}.ts` === resolve(CLIENT_ENTRY)
      ? { id: '../client/index.cjs', external: true }
      : null,
}
