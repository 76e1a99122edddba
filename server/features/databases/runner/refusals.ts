import type { ErrorCode, Failure, FailureDetails } from '../../../../protocol/errors'
import type { Bounds, Job } from './messages'

/** A `ParlorError` would bring all of zod into each runner. */
export class Refusal extends Error {
  readonly failure: Failure

  constructor(code: ErrorCode, message: string, details: FailureDetails = {}) {
    super(message)
    this.failure = { code, message, ...details }
  }
}

/** `sentence` has a # where the figure goes. */
export function beyond(bounds: Bounds, limit: keyof Bounds, sentence: string): Refusal {
  const message = sentence.replace('#', bounds[limit].toLocaleString('en'))
  return new Refusal('limit_exceeded', message, { limit })
}

/** SQLite's primary result codes. */
const CODES = {
  busy: 5,
  readOnly: 8,
  io: 10,
  corrupt: 11,
  full: 13,
  cannotOpen: 14,
  tooBig: 18,
  constraint: 19,
  notADatabase: 26,
}

const QUOTED_CHARACTERS = 500

export const READ_ONLY = 'This query may only read.'

export function explain(error: unknown, { task, bounds, diskFull }: Job): Refusal {
  if (error instanceof Refusal) return error
  const { errcode = 0, message } = error as Error & { errcode?: number }
  const said = message.slice(0, QUOTED_CHARACTERS)
  switch (errcode & 0xff) {
    case CODES.full:
      return diskFull
        ? new Refusal(
            'unavailable',
            'The server’s disk is full. Its host needs to free some space.',
          )
        : beyond(
            bounds,
            'database_bytes',
            'Your database can hold at most # bytes. Delete something first.',
          )
    case CODES.tooBig:
      return beyond(bounds, 'database_row_bytes', 'A row or a value can be at most # bytes.')
    case CODES.constraint:
      return new Refusal('conflict', `The database refused the change: ${said}`)
    case CODES.busy:
      return new Refusal('unavailable', 'Your database is being backed up. Try again in a moment.')
    case CODES.corrupt:
    case CODES.notADatabase:
      return new Refusal(
        'unavailable',
        'Your database is damaged. Erase it, or ask the server’s host for a copy.',
      )
    case CODES.readOnly:
    case CODES.io:
    case CODES.cannotOpen:
      return new Refusal('unavailable', 'The server’s disk failed. Its host needs to check it.')
  }
  if (/^too many columns/.test(message)) {
    return beyond(bounds, 'database_columns', 'A table or a result can have at most # columns.')
  }
  const details = 'sql' in task.params ? { field: 'sql' } : {}
  return new Refusal('invalid_request', `The query failed: ${said}`, details)
}
