import type { z } from 'zod'

export interface Method<Params extends z.ZodType = z.ZodType, Reply extends z.ZodType = z.ZodType> {
  params: Params
  reply: Reply
}

export function method<Params extends z.ZodType, Reply extends z.ZodType>(
  params: Params,
  reply: Reply,
): Method<Params, Reply> {
  return { params, reply }
}
