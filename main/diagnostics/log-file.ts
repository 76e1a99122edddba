import electronLog from 'electron-log/node'

export const LOG_BYTES = 1024 * 1024

/** Appends lines to a file. Past `LOG_BYTES` it becomes `NAME.old.log`, in place of the last one. */
export function openLogFile(file: string): (line: string) => void {
  const logger = electronLog.create({ logId: file })
  logger.transports.console.level = false
  Object.assign(logger.transports.file, {
    resolvePathFn: () => file,
    format: ({ data }: { data: unknown[] }) => data,
    maxSize: LOG_BYTES,
    writeOptions: { flag: 'a', mode: 0o600, encoding: 'utf8' },
  })
  return (line) => logger.info(line)
}
