import { z } from 'zod'
import { parseJson } from '../../../protocol/envelope'
import { ParlorError, type Failure } from '../../../protocol/errors'
import { validate } from '../../../protocol/validate'
import { idOf } from '../ids'

export type CallId = string | number | null

export interface Call {
  method: string
  args: unknown[]
}

const envelope = z.looseObject({
  callId: z.union([z.string().max(200), z.number()]).nullish(),
})
const call = z.object({ method: z.string().max(100), args: z.array(z.unknown()).nullish() })

export const uid = z.string().max(100).transform(idOf)

/** In two steps, so that a bad call is still refused under its own id. */
export function parseFrame(text: string): { callId: CallId; read(): Call } {
  const frame = validate(envelope, parseJson(text), 'malformed')
  return {
    callId: frame.callId ?? null,
    read() {
      const { method, args } = validate(call, frame, 'malformed')
      return { method, args: args ?? [] }
    },
  }
}

/** Gives each argument the name that stands at its place. A null counts as left out. */
export function nameArguments<Shape extends z.ZodRawShape>(
  shape: Shape,
  args: unknown[],
): z.output<z.ZodObject<Shape>> {
  const named = Object.keys(shape).map((name, at) => [name, args[at] ?? undefined])
  return validate(z.object(shape), Object.fromEntries(named))
}

/** ISO 8601, where no zone means UTC, or seconds or milliseconds since 1970. */
export function parseTime(given: string | number): number {
  const text = String(given).trim()
  if (/^\d{1,16}(\.\d+)?$/.test(text)) return Number(text) * (Number(text) < 1e11 ? 1000 : 1)
  const [, day, clock = '00:00', zone = 'Z'] =
    /^(\d{4}-\d\d-\d\d)(?:[T ]([\d:.]+))? ?(Z|[+-]\d\d:?\d\d)?$/.exec(text) ?? []
  const time = day ? Date.parse(`${day}T${clock}${zone}`) : NaN
  if (!Number.isNaN(time)) return time
  throw new ParlorError('invalid_request', 'A timestamp looks like 2025-01-31T12:00:00Z.', {
    field: 'timestamp',
  })
}

export function refusalOf(callId: CallId, failure: Failure): object {
  const { code, message: error, retry_after_ms } = failure
  return { callId, success: false, error, data: { error, code, retry_after_ms } }
}
