import { Option, type Command } from 'commander'
import { ParlorError, toFailure } from '../../../protocol/errors'
import { readConfigFile } from './config-file'
import {
  asLines,
  declarations,
  findKey,
  flagOf,
  nearestKey,
  variableOf,
  type Declaration,
  type Given,
  type Key,
  type Values,
} from './declarations'
import { parsePath } from './values'

export type Flags = Record<string, string | boolean | undefined>

export interface Chosen<K extends Key> {
  values: Pick<Values, K>
  /** Where each value came from. */
  sources: Partial<Record<K, string>>
}

function flagsFor(key: Key): Option[] {
  const { help, argument, fallback, list }: Declaration = declarations[key]
  const flag = flagOf(key)
  if (argument) {
    const usual = fallback ? `; default ${fallback}` : ''
    const text = `${help} (${variableOf(key)}, key ${key}${usual})`
    const option = new Option(`${flag} <${argument}>`, text)
    const gather = (value: string, earlier?: string): string => `${earlier ?? ''}${value}\n`
    return [list ? option.argParser(gather) : option]
  }
  // Both forms exist, so that a flag can undo what the file says. Help shows the unusual one.
  const usuallyOn = fallback === 'true'
  const text = `${help} (${variableOf(key)}=${!usuallyOn}, key ${key} = ${!usuallyOn})`
  return [
    new Option(flag, text).hideHelp(usuallyOn),
    new Option(flag.replace('--', '--no-'), text).hideHelp(!usuallyOn),
  ]
}

export function addOptions(command: Command, wanted: Key[]): Command {
  command.option('--config <file>', `a TOML file of options (${variableOf('config')})`)
  for (const option of wanted.flatMap(flagsFor)) command.addOption(option)
  return command.addHelpText(
    'after',
    '\nA flag wins over a variable, and that over the config file.',
  )
}

function fromProcess(key: string, flags: Flags, env: NodeJS.ProcessEnv): Given | undefined {
  const base = process.cwd()
  const flag = flags[new Option(flagOf(key)).attributeName()]
  if (flag !== undefined) return { text: String(flag), source: flagOf(key), base }
  const text = env[variableOf(key)]
  // Templates and compose files set a variable to nothing to mean that it is not set.
  return text?.trim() ? { text: asLines(key, text), source: variableOf(key), base } : undefined
}

function parsed<Value>(given: Given, parse: (text: string, base: string) => Value): Value {
  try {
    return parse(given.text.trim(), given.base)
  } catch (error) {
    throw new ParlorError('invalid_request', `${given.source}: ${toFailure(error).message}`)
  }
}

/** Only a warning: other programs, the app among them, have variables with the same prefix. */
export function misspeltVariables(env: NodeJS.ProcessEnv): string[] {
  return Object.keys(env).flatMap((name) => {
    const spelling = /^PARLOR_(.+)/i.exec(name)?.[1]
    const key = spelling && (findKey(spelling) ?? nearestKey(spelling))
    if (!key || env[variableOf(key)] !== undefined) return []
    return `${name} is not an option, and is ignored. Did you mean ${variableOf(key)}?`
  })
}

export function chooseOptions<K extends Key>(
  wanted: K[],
  flags: Flags,
  env: NodeJS.ProcessEnv = process.env,
): Chosen<K> {
  const config = fromProcess('config', flags, env)
  const file = config && readConfigFile(parsed(config, parsePath))
  const values: Partial<Record<K, unknown>> = {}
  const sources: Partial<Record<K, string>> = {}
  for (const key of wanted) {
    const declaration: Declaration = declarations[key]
    const { fallback } = declaration
    const usual = fallback && { text: fallback, source: 'the default', base: process.cwd() }
    const given = fromProcess(key, flags, env) ?? file?.get(key) ?? usual
    if (!given) continue
    values[key] = parsed(given, (text, base) => declaration.parse(text, base))
    sources[key] = given.source
  }
  return { values: values as Pick<Values, K>, sources }
}
