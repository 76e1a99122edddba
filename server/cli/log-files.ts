import { once } from 'node:events'
import { mkdir } from 'node:fs/promises'
import { createStream } from 'rotating-file-stream'
import { ParlorError } from '../../protocol/errors'
import { describeFault } from '../faults'
import { createLog, type Log } from '../log'

export interface LogFiles {
  log: Log
  /** Resolves once every line is written. */
  close(): Promise<void>
}

/** If the files fail later on, the log goes to standard error and the server keeps running. */
export async function openLogFiles(folder: string): Promise<LogFiles> {
  try {
    await mkdir(folder, { recursive: true, mode: 0o700 })
    const files = createStream('parlor.log', { path: folder, size: '10M', rotate: 5, mode: 0o600 })
    await once(files, 'open')
    const log = createLog({
      write: (line) => void (files.writable ? files : process.stderr).write(line),
    })
    files.on('error', (error) => log.error({ err: error }, 'The log files cannot be written'))
    return { log, close: () => new Promise((resolve) => files.end(() => resolve())) }
  } catch (error) {
    throw new ParlorError('unavailable', `Cannot log to ${folder}: ${describeFault(error)}.`)
  }
}
