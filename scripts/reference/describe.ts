import { createRequire } from 'node:module'
import type { z } from 'zod'
import type { Method } from '../../protocol/method'
import { DEFINITIONS, type Description, type Schema } from '../../protocol/reference/description'
import { headFor } from '../../server/transport/statuses'
import { loadProtocol, type Read } from './load'

type Side = 'input' | 'output'
type Marked = Schema & {
  named?: { name: string; description: string }
  $schema?: string
  $defs?: object
}

/** The copy that the loaded protocol uses. */
const { toJSONSchema } = createRequire(import.meta.url)('zod') as typeof z

function mapValues<From, To>(
  record: Record<string, From>,
  change: (value: From, key: string) => To,
): Record<string, To> {
  return Object.fromEntries(Object.entries(record).map(([key, one]) => [key, change(one, key)]))
}

/** Limits are refinements, of which JSON Schema would otherwise know nothing. */
function bound(schema: z.core.$ZodType, json: Schema, limits: Record<string, number>): void {
  for (const check of schema._zod.def.checks ?? []) {
    const { limit } = (check._zod.def as { params?: { limit?: string } }).params ?? {}
    if (!limit) continue
    json['x-limit'] = limit
    if (json.type === 'array') json.maxItems = limits[limit]
    else if (json.type === 'integer' || json.type === 'number') json.maximum = limits[limit]
    else if (limit.endsWith('_characters')) json.maxLength = limits[limit]
  }
}

export function describeProtocol(read: Read): Description {
  const { exportsOf, names, comments } = loadProtocol(read)
  const { methods, events } = exportsOf('protocol/contract') as {
    methods: Record<string, Method & { description?: string }>
    events: Record<string, z.ZodType>
  }
  const limits = exportsOf('protocol/limits').limits as Record<string, number>
  const errors = exportsOf('protocol/errors') as { errorCodes: string[]; failure: z.ZodType }
  const $defs: Record<string, Schema> = {}

  function tidy({ named, $schema: _dialect, $defs: _own, ...json }: Marked, side: Side): Schema {
    // What a caller may leave out differs from what comes back, so objects are shared one way only.
    if (named && (side === 'output' || ['Id', 'Timestamp'].includes(named.name))) {
      const { description, default: usual, ...shape } = json
      $defs[named.name] ??= { ...tidy(shape, side), description: named.description || undefined }
      return { $ref: DEFINITIONS + named.name, description, default: usual }
    }
    const each = (part: Schema): Schema => tidy(part, side)
    // Only “any JSON” refers to itself.
    if (json.$ref) return { description: json.description }
    if (json.minimum === Number.MIN_SAFE_INTEGER) delete json.minimum
    if (json.maximum === Number.MAX_SAFE_INTEGER) delete json.maximum
    if (JSON.stringify(json.propertyNames) === '{"type":"string"}') delete json.propertyNames
    // A later version may add fields.
    if (side === 'output' && json.additionalProperties === false) delete json.additionalProperties
    if (json.properties) json.properties = mapValues(json.properties, each)
    for (const key of ['items', 'additionalProperties', 'propertyNames'] as const) {
      const part = json[key]
      if (typeof part === 'object') json[key] = each(part)
    }
    for (const key of ['anyOf', 'oneOf', 'allOf', 'prefixItems'] as const) {
      if (json[key]) json[key] = json[key].map(each)
    }
    return json
  }

  function convert(schema: z.ZodType, io: Side): Schema {
    const json = toJSONSchema(schema, {
      io,
      unrepresentable: 'any',
      override: ({ zodSchema, jsonSchema }) => {
        const marked = jsonSchema as Marked
        const { def } = zodSchema._zod
        bound(zodSchema, marked, limits)
        const named = names.get(def)
        if (named) marked.named = named
        // A copy with further checks inherits the mark, and is no longer the same type.
        else if (!('innerType' in def) || def.type === 'nullable') delete marked.named
      },
    })
    return tidy(json as Marked, io)
  }

  convert(errors.failure, 'output')
  const description: Description = {
    $schema: 'https://json-schema.org/draft/2020-12/schema',
    methods: mapValues(methods, ({ description, params, reply }) => ({
      description,
      params: convert(params, 'input'),
      reply: convert(reply, 'output'),
    })),
    events: mapValues(events, (event) => {
      const { description, ...payload } = convert(event, 'output')
      return { description, payload }
    }),
    errors: Object.fromEntries(
      errors.errorCodes.map((code) => [
        code,
        { description: comments.errors.get(code), status: headFor({ code, message: '' }).status },
      ]),
    ),
    limits: mapValues(limits, (value, name) => ({ description: comments.limits.get(name), value })),
    $defs,
  }
  // Drops all that is undefined.
  return JSON.parse(JSON.stringify(description)) as Description
}
