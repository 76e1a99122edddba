/** The part of JSON Schema that the contract needs. */
export interface Schema {
  $ref?: string
  description?: string
  type?: string | string[]
  const?: unknown
  enum?: unknown[]
  default?: unknown
  anyOf?: Schema[]
  oneOf?: Schema[]
  allOf?: Schema[]
  properties?: Record<string, Schema>
  required?: string[]
  additionalProperties?: Schema | boolean
  propertyNames?: Schema
  items?: Schema
  prefixItems?: Schema[]
  pattern?: string
  format?: string
  minLength?: number
  maxLength?: number
  minItems?: number
  maxItems?: number
  minimum?: number
  maximum?: number
  exclusiveMinimum?: number
  exclusiveMaximum?: number
  /** The limit that bounds it. */
  'x-limit'?: string
}

export interface Described {
  description?: string
}

/** The whole API. A part of it is addressed as, for example, `#/methods/echo/params`. */
export interface Description {
  $schema: string
  methods: Record<string, Described & { params: Schema; reply: Schema }>
  events: Record<string, Described & { payload: Schema }>
  errors: Record<string, Described & { status?: number }>
  limits: Record<string, Described & { value: number }>
  $defs: Record<string, Schema>
}

export const DEFINITIONS = '#/$defs/'

export function nameOf({ $ref }: Schema): string | undefined {
  return $ref?.slice(DEFINITIONS.length)
}

/** The alternatives of a union, or undefined for anything else. */
export function alternativesOf(schema: Schema): Schema[] | undefined {
  const { type, anyOf, oneOf } = schema
  return Array.isArray(type) ? type.map((one) => ({ ...schema, type: one })) : (anyOf ?? oneOf)
}
