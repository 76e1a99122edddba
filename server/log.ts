import { pino, stdTimeFunctions, type DestinationStream, type Logger } from 'pino'
import { faultCode } from './faults'

export type Log = Logger

/** An error's other properties may hold the request that caused it. */
function describeError(error: unknown): object {
  return { code: faultCode(error), stack: error instanceof Error ? error.stack : undefined }
}

export function createLog(destination: DestinationStream = process.stderr): Log {
  return pino(
    {
      base: null,
      timestamp: stdTimeFunctions.isoTime,
      formatters: { level: (level) => ({ level }) },
      serializers: { err: describeError },
    },
    destination,
  )
}
