import { createRequire } from 'node:module'
import { posix } from 'node:path'
import { compileFunction } from 'node:vm'
import ts from 'typescript'
import type { z } from 'zod'

/** Gives the text of a file such as `protocol/limits.ts`, from the working tree or a commit. */
export type Read = (path: string) => string

export interface Loaded {
  exportsOf: (module: string) => Record<string, unknown>
  /** By a schema's definition, which its described copies share. */
  names: Map<object, { name: string; description: string }>
  /** Of limits and error codes, which are plain values and cannot carry their own. */
  comments: { limits: Map<string, string>; errors: Map<string, string> }
}

const INFERRED = /^export type (\w+) = z\.(?:infer|output)<typeof (\w+)>$/gm
const UNTYPED: Record<string, [string, string][]> = {
  'protocol/fields': [
    ['Id', 'id'],
    ['Timestamp', 'timestamp'],
  ],
}

function commentOf(node: ts.Node, text: string): string {
  const comment = ts
    .getLeadingCommentRanges(text, node.pos)
    ?.map(({ pos, end }) => text.slice(pos, end))
    .filter((one) => one.startsWith('/**'))
    .at(-1)
  return (comment?.slice(3, -2) ?? '').replace(/\s*\n\s*(\*(?!\S))?\s*/g, ' ').trim()
}

function isSchema(value: unknown): value is z.ZodType {
  return typeof value === 'object' && value !== null && '_zod' in value
}

function described(description: string, value: unknown): unknown {
  if (isSchema(value)) return value.describe(description)
  const isMethod = typeof value === 'object' && value !== null && 'reply' in value
  return isMethod ? { ...value, description } : value
}

/**
 * Runs `protocol/` with each property's doc comment attached to its value. Comments then follow
 * every spread and `extend` as the schemas do, which reading the source alone could not tell.
 */
export function loadProtocol(read: Read): Loaded {
  const requirePackage = createRequire(import.meta.url)
  const modules = new Map<string, Record<string, unknown>>()
  const names: Loaded['names'] = new Map()
  const comments: Loaded['comments'] = { limits: new Map(), errors: new Map() }

  function compile(module: string, text: string, constants: Map<string, string>): string {
    const attach: ts.TransformerFactory<ts.SourceFile> = (context) => {
      const { factory } = context
      const visit = (original: ts.Node): ts.Node => {
        const node = ts.visitEachChild(original, visit, context)
        const comment = commentOf(original, text)
        if (!comment) return node
        if (ts.isVariableStatement(original)) {
          constants.set(original.declarationList.declarations[0]!.name.getText(), comment)
        } else if (ts.isStringLiteral(node) && module === 'protocol/errors') {
          comments.errors.set(node.text, comment)
        }
        if (!ts.isPropertyAssignment(node) && !ts.isShorthandPropertyAssignment(node)) return node
        if (module.startsWith('protocol/limits')) comments.limits.set(node.name.getText(), comment)
        const value = ts.isPropertyAssignment(node) ? node.initializer : node.name
        const given = [factory.createStringLiteral(comment), value]
        const call = factory.createCallExpression(factory.createIdentifier('$described'), [], given)
        return factory.createPropertyAssignment(node.name, call)
      }
      return (file) => ts.visitEachChild(file, visit, context)
    }
    const compilerOptions = { module: ts.ModuleKind.CommonJS, target: ts.ScriptTarget.ES2022 }
    return ts.transpileModule(text, { compilerOptions, transformers: { before: [attach] } })
      .outputText
  }

  function exportsOf(module: string): Record<string, unknown> {
    const known = modules.get(module)
    if (known) return known
    const exports: Record<string, unknown> = {}
    modules.set(module, exports)

    const text = read(`${module}.ts`)
    const typed = [...text.matchAll(INFERRED)].map(([, name, constant]) => [name!, constant!])
    const named = UNTYPED[module] ?? (typed as [string, string][])
    const constants = new Map<string, string>()
    const listed = `\nexport const $named = [${named.map(([, constant]) => constant).join()}]`
    const require = (path: string): unknown =>
      path.startsWith('.') ? exportsOf(posix.join(module, '..', path)) : requirePackage(path)
    const code = compile(module, text + listed, constants)
    const run = compileFunction(code, ['exports', 'require', '$described'], { filename: module })
    run.call(undefined, exports, require, described)

    for (const [index, [wanted, constant]] of named.entries()) {
      const { def } = (exports.$named as z.ZodType[])[index]!
      const taken = [...names.values()].some(({ name }) => name === wanted)
      const home = posix.basename(module).replace(/(?:^|-)(.)/g, (_, a: string) => a.toUpperCase())
      const description = constants.get(constant) ?? ''
      if (!names.has(def)) names.set(def, { name: taken ? home + wanted : wanted, description })
    }
    return exports
  }

  return { exportsOf, names, comments }
}
