import {
  alternativesOf,
  nameOf,
  type Description,
  type Schema,
} from '../../protocol/reference/description'

const FLOORS = ['minLength', 'minItems', 'minimum', 'exclusiveMinimum'] as const
const CEILINGS = ['maxLength', 'maxItems', 'maximum', 'exclusiveMaximum'] as const

/** An old program sends parameters to the new server, which sends it replies and events. */
interface Flow {
  oldSends: boolean
  sender: Description
  receiver: Description
}

function variantsOf(schema: Schema, api: Description): Schema[] {
  const name = nameOf(schema)
  const parts = name ? [api.$defs[name]!] : alternativesOf(schema)
  return parts?.flatMap((part) => variantsOf(part, api)) ?? [schema]
}

function valuesOf(schema: Schema): unknown[] | undefined {
  return 'const' in schema ? [schema.const] : schema.enum
}

function takesType({ type: taken }: Schema, { type: sent }: Schema): boolean {
  return taken === undefined || taken === sent || (taken === 'number' && sent === 'integer')
}

function valueBreaks(sent: Schema, taken: Schema, path: string, { oldSends }: Flow): string[] {
  const verb = oldSends ? 'narrowed' : 'widened'
  const [offered, known] = [valuesOf(sent), valuesOf(taken)]
  // Readers are told to expect new values of an enumeration, but not of a constant.
  const listed = known && (oldSends || 'const' in taken)
  const unknown = listed && !offered?.every((value) => known.includes(value))
  const changed = [
    ...(unknown ? ['values'] : []),
    ...FLOORS.filter((key) => (sent[key] ?? -Infinity) < (taken[key] ?? -Infinity)),
    ...CEILINGS.filter((key) => (sent[key] ?? Infinity) > (taken[key] ?? Infinity)),
    ...(['pattern', 'format'] as const).filter((key) => taken[key] && taken[key] !== sent[key]),
  ]
  return changed.map((what) => `${path}: ${what} ${verb}`)
}

function fieldBreaks(sent: Schema, taken: Schema, path: string, flow: Flow): string[] {
  const [before, now] = flow.oldSends ? [sent, taken] : [taken, sent]
  const removed = Object.keys(before.properties ?? {}).filter((key) => !now.properties?.[key])
  const lacking = (taken.required ?? []).filter(
    (key) => !sent.required?.includes(key) && !removed.includes(key),
  )
  const deeper = Object.entries(sent.properties ?? {}).flatMap(([key, field]) => {
    const other = taken.properties?.[key]
    if (!other) return []
    const usual = flow.oldSends && 'default' in field
    const moved = usual && JSON.stringify(field.default) !== JSON.stringify(other.default)
    const own = moved ? [`${path}.${key}: default changed`] : []
    return [...own, ...breaksOf(field, other, `${path}.${key}`, flow)]
  })
  const closed = taken.additionalProperties === false && sent.additionalProperties !== false
  return [
    ...removed.map((key) => `${path}.${key}: removed`),
    ...lacking.map((key) => `${path}.${key}: now ${flow.oldSends ? 'required' : 'optional'}`),
    ...(closed ? [`${path}: unknown fields refused`] : []),
    ...deeper,
  ]
}

function partsOf(schema: Schema): Map<string, Schema> {
  const { items, additionalProperties: others, propertyNames, prefixItems, allOf } = schema
  const parts = new Map(
    [...(prefixItems ?? allOf ?? []).entries()].map(([at, one]) => [`[${at}]`, one]),
  )
  if (items) parts.set('[]', items)
  if (typeof others === 'object') parts.set('.*', others)
  if (propertyNames) parts.set(' keys', propertyNames)
  return parts
}

function variantBreaks(sent: Schema, taken: Schema, path: string, flow: Flow): string[] {
  const sentParts = partsOf(sent)
  return [
    ...valueBreaks(sent, taken, path, flow),
    ...fieldBreaks(sent, taken, path, flow),
    ...[...partsOf(taken)].flatMap(([step, part]) =>
      breaksOf(sentParts.get(step) ?? {}, part, path + step, flow),
    ),
  ]
}

/** Whatever can be sent has to fit one of the shapes that are taken. The nearest miss is told. */
function breaksOf(sent: Schema, taken: Schema, path: string, flow: Flow): string[] {
  const shapes = variantsOf(taken, flow.receiver)
  return variantsOf(sent, flow.sender).flatMap((variant) => {
    const [nearest] = shapes
      .filter((shape) => takesType(shape, variant))
      .map((shape) => variantBreaks(variant, shape, path, flow))
      .sort((a, b) => a.length - b.length)
    const type = String(variant.type ?? 'anything')
    return nearest ?? [`${path}: ${flow.oldSends ? 'no longer takes' : 'may now be'} ${type}`]
  })
}

/** Each way in which a program that was written for `released` could fail against `current`. */
export function findBreaks(released: Description, current: Description): string[] {
  const asking = { oldSends: true, sender: released, receiver: current }
  const hearing = { oldSends: false, sender: current, receiver: released }
  const removed = (['methods', 'events', 'errors', 'limits'] as const).flatMap((part) =>
    Object.keys(released[part])
      .filter((name) => !(name in current[part]))
      .map((name) => `${part}: ${name} removed`),
  )
  const methods = Object.entries(released.methods).flatMap(([name, before]) => {
    const now = current.methods[name]
    if (!now) return []
    return [
      ...breaksOf(before.params, now.params, `${name} params`, asking),
      ...breaksOf(now.reply, before.reply, `${name} reply`, hearing),
    ]
  })
  const events = Object.entries(released.events).flatMap(([name, before]) => {
    const now = current.events[name]
    return now ? breaksOf(now.payload, before.payload, `${name} payload`, hearing) : []
  })
  const failure = { $ref: '#/$defs/Failure' }
  return [...removed, ...methods, ...events, ...breaksOf(failure, failure, 'error', hearing)]
}
