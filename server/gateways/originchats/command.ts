import { z } from 'zod'
import { validate } from '../../../protocol/validate'
import type { Visit } from './visit'
import type { Request } from './wire'

/** Gives the reply's keys. Its `cmd` is the request's. */
export type Command = (visit: Visit, request: Request) => Promise<object> | object

export const text = z.string()

export function command<Shape extends z.ZodRawShape>(
  shape: Shape,
  run: (visit: Visit, given: z.output<z.ZodObject<Shape>>) => Promise<object> | object,
): Command {
  const schema = z.object(shape)
  return (visit, request) => run(visit, validate(schema, request))
}
