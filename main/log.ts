import { mkdirSync } from 'node:fs'
import { join } from 'node:path'
import { pino, stdTimeFunctions } from 'pino'
import { openLogFile } from './diagnostics/log-file'

type Sink = (line: string) => void

const toConsole: Sink = (line) => console.error(line)
let sinks = { app: toConsole, server: toConsole }

/** Takes ids and causes, never a token, a password or the text of a message. */
export const log = pino(
  {
    base: null,
    timestamp: stdTimeFunctions.isoTime,
    formatters: { level: (level) => ({ level }) },
    // An error's other properties may hold the request that caused it.
    serializers: { err: (error: unknown) => (error instanceof Error ? error.stack : undefined) },
  },
  { write: (line) => sinks.app(line.trimEnd()) },
)

/** One line of the hosted server's own log. */
export function logServerLine(line: string): void {
  sinks.server(line)
}

export function logToFolder(folder: string): void {
  try {
    mkdirSync(folder, { recursive: true, mode: 0o700 })
  } catch (error) {
    return log.warn(error, 'There is no folder for log files')
  }
  const both = (name: string): Sink => {
    const toFile = openLogFile(join(folder, name))
    return (line) => [toConsole, toFile].forEach((sink) => sink(line))
  }
  sinks = { app: both('app.log'), server: both('server.log') }
}
