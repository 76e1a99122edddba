import { resolve } from 'node:path'
import { runnerImport } from 'vite'

export async function run(): Promise<number> {
  // Through Vite, which alone understands `import.meta.glob`.
  const { module } = await runnerImport<typeof import('../words/catalogue')>(
    resolve('scripts/words/catalogue.ts'),
    { logLevel: 'error' },
  )
  console.log(JSON.stringify(module.catalogue, null, 2))
  return 0
}
