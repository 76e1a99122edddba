import { parseArgs, type ParseArgsConfig } from 'node:util'
import { SetupError } from '../setup-error'

export function readArguments<Config extends ParseArgsConfig>(
  config: Config,
  usage: string,
): ReturnType<typeof parseArgs<Config>> {
  try {
    return parseArgs(config)
  } catch (error) {
    throw new SetupError(`${(error as Error).message}\n${usage}`)
  }
}
