import { readFileSync } from 'node:fs'
import { resolve } from 'node:path'
import ts from 'typescript'
import { parser } from 'typescript-eslint'

/*
 * typescript-eslint builds its program anew for each component, since a component's script is not
 * the text of its file. That takes minutes. This parser builds each program once, scripts and all.
 */

const CONFIGS = ['tsconfig.node.json', 'tsconfig.web.json']
const VUE = { extension: 'vue', isMixedContent: false, scriptKind: ts.ScriptKind.Deferred }
const SCRIPT = /<script(?:[^>"]|"[^"]*")*>([^]*?)<\/script>/

interface Project {
  files: Set<string>
  program(): ts.Program
}

function readProject(config: string): Project {
  const json: unknown = ts.readConfigFile(config, (file) => ts.sys.readFile(file)).config
  const parsed = ts.parseJsonConfigFileContent(
    json,
    ts.sys,
    resolve(),
    {},
    resolve(config),
    [],
    [VUE],
  )
  const options = { ...parsed.options, allowNonTsExtensions: true }
  const host = ts.createCompilerHost(options, true)
  const plain = host.getSourceFile.bind(host)
  host.getSourceFile = (file, target, ...rest) => {
    if (!file.endsWith('.vue')) return plain(file, target, ...rest)
    const script = SCRIPT.exec(readFileSync(file, 'utf8'))?.[1] ?? ''
    return ts.createSourceFile(file, script, target, true, ts.ScriptKind.TS)
  }
  let program: ts.Program | undefined
  return {
    files: new Set(parsed.fileNames.map((file) => resolve(file))),
    program: () => (program ??= ts.createProgram(parsed.fileNames, options, host)),
  }
}

let projects: Project[] | undefined

const parse = parser.parseForESLint.bind(parser) as (code: string, options: object) => unknown

export const typedParser = {
  meta: { name: 'parlor/typed-parser' },
  parseForESLint(code: string, options: { filePath: string; project?: unknown }): unknown {
    // The expressions of a template come without `project`, and need no types.
    if (!options.project) return parse(code, options)
    projects ??= CONFIGS.map(readProject)
    const program = projects.find(({ files }) => files.has(options.filePath))?.program()
    // Text that is not what is on the disk, as from an editor, takes the slow way.
    if (program?.getSourceFile(options.filePath)?.text !== code) return parse(code, options)
    return parse(code, { ...options, project: null, programs: [program] })
  },
}
