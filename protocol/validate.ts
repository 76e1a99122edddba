import type { z } from 'zod'
import { ParlorError, type ErrorCode } from './errors'
import type { LimitName } from './limits'

/** Parses a value, or throws the first fault as a `ParlorError` that names its field and limit. */
export function validate<Schema extends z.ZodType>(
  schema: Schema,
  value: unknown,
  code: ErrorCode = 'invalid_request',
): z.output<Schema> {
  const parsed = schema.safeParse(value)
  if (parsed.success) return parsed.data

  const issue = parsed.error.issues[0]!
  const field = issue.path.join('.') || undefined
  if (issue.code !== 'custom') {
    throw new ParlorError(code, `${field ?? 'payload'}: ${issue.message}`, { field })
  }
  const limit = issue.params?.limit as LimitName | undefined
  throw new ParlorError(limit ? 'limit_exceeded' : code, issue.message, { field, limit })
}
