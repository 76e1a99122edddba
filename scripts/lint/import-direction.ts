import { isBuiltin } from 'node:module'
import { dirname, relative, resolve, sep } from 'node:path'
import type { Rule } from 'eslint'

interface Layer {
  /** Other folders that it may import. */
  uses: string[]
  /** Folders of which it may import types alone. */
  usesTypes?: string[]
  node: boolean
  refusedPackages: RegExp
}

const electron = 'electron(-.+)?'
const vue = 'vue|pinia|@vue/.+|@vueuse/.+'
const packages = (...names: string[]): RegExp => new RegExp(`^(${names.join('|')})(/|$)`)

const portable = { node: false, refusedPackages: packages(electron, vue, 'ws', 'simple-peer') }
const desktop = { node: true, refusedPackages: packages(vue, 'simple-peer') }

const layers: Record<string, Layer> = {
  protocol: { ...portable, uses: [] },
  client: { ...portable, uses: ['protocol'] },
  node: { uses: ['client', 'protocol'], node: true, refusedPackages: packages(electron, vue) },
  sdk: {
    uses: ['client', 'node', 'protocol'],
    node: true,
    refusedPackages: packages(electron, vue),
  },
  // The command line's `send` and `tail` are programs like any other.
  server: { uses: ['protocol', 'sdk'], node: true, refusedPackages: packages(electron, vue) },
  main: { ...desktop, uses: ['client', 'node', 'protocol', 'assets'] },
  // A sandboxed preload script cannot load Node's modules.
  preload: { ...desktop, uses: ['client', 'protocol'], node: false },
  web: {
    uses: ['client', 'protocol', 'renderer', 'assets'],
    node: false,
    refusedPackages: packages(electron, 'ws', 'simple-peer'),
  },
  renderer: {
    // protocol/text has no schemas in it, so the page does not have to load them.
    uses: ['assets', 'protocol/text'],
    usesTypes: ['client', 'protocol'],
    node: false,
    refusedPackages: packages(electron, 'ws'),
  },
}

interface Import {
  source?: { type: string; value?: unknown } | null
  importKind?: string
  exportKind?: string
}

/** Paths are resolved, not matched as text: `./server` inside protocol/ is not server/. */
export const importDirection: Rule.RuleModule = {
  meta: {
    type: 'problem',
    schema: [],
    messages: {
      refused: '{{layer}}/ may not import {{target}}.',
      typesOnly: '{{layer}}/ may import only types from {{target}}: use `import type`.',
    },
  },
  create(context) {
    const topFolder = (path: string): string => relative(context.cwd, path).split(sep)[0] ?? ''
    const name = topFolder(context.filename)
    const layer = layers[name]
    if (!layer) return {}

    const check = (node: Rule.Node): void => {
      const { source, importKind, exportKind } = node as Import
      const specifier = source?.value
      if (typeof specifier !== 'string') return
      const report = (messageId: string, target: string): void =>
        context.report({ node, messageId, data: { layer: name, target } })

      if (!specifier.startsWith('.')) {
        const refused = isBuiltin(specifier) ? !layer.node : layer.refusedPackages.test(specifier)
        if (refused) report('refused', specifier)
        return
      }

      const path = resolve(dirname(context.filename), specifier)
      const target = topFolder(path)
      const within = (folder: string): boolean =>
        (path + sep).startsWith(resolve(context.cwd, folder) + sep)
      if ([name, 'package.json', ...layer.uses].some(within)) return
      if (!layer.usesTypes?.includes(target)) return report('refused', `${target}/`)
      if ((importKind ?? exportKind) !== 'type') report('typesOnly', `${target}/`)
    }

    return {
      ImportDeclaration: check,
      ImportExpression: check,
      ExportAllDeclaration: check,
      ExportNamedDeclaration: check,
    }
  },
}
