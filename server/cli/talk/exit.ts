import { plainLine } from './plain-text'

export const EXIT = { ok: 0, failed: 1, usage: 2, token: 3, unreachable: 4 } as const

/** The client library is bundled apart, so its errors are known by their code and not their class. */
const BY_CODE: Record<string, number> = {
  invalid_link: EXIT.usage,
  invalid_request: EXIT.usage,
  unauthenticated: EXIT.token,
  bad_credentials: EXIT.token,
  banned: EXIT.token,
  offline: EXIT.unreachable,
  certificate: EXIT.unreachable,
  malformed: EXIT.unreachable,
  unavailable: EXIT.unreachable,
}

export function warn(text: string): void {
  process.stderr.write(`${plainLine(text)}\n`)
}

/** A reader that has seen enough, as `head` does, is no failure. */
export async function runToExit(work: () => Promise<void>): Promise<void> {
  process.stderr.on('error', () => undefined)
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE') warn(`error: ${error.message}`)
    process.exit(error.code === 'EPIPE' ? EXIT.ok : EXIT.failed)
  })
  try {
    await work()
  } catch (error) {
    const { code = '', message } = error as Error & { code?: string }
    warn(`error: ${message}`)
    process.exitCode = BY_CODE[code] ?? EXIT.failed
  }
}
