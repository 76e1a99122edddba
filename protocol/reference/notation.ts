import { alternativesOf, nameOf, type Schema } from './description'

export interface Notation {
  integer: string
  /** Written before a field. */
  comment(description: string): string
}

function objectText(schema: Schema, notation: Notation): string {
  const { properties = {}, required = [], additionalProperties: others } = schema
  const fields = Object.entries(properties).map(([name, field]) => {
    const key = /^\w+$/.test(name) ? name : JSON.stringify(name)
    const comment = field.description ? notation.comment(field.description) : ''
    return `${comment}${key}${required.includes(name) ? '' : '?'}: ${typeText(field, notation)}`
  })
  if (typeof others !== 'object') return fields.length > 0 ? `{ ${fields.join(', ')} }` : 'object'
  const rest = `Record<string, ${typeText(others, notation)}>`
  return fields.length > 0 ? `{ ${fields.join(', ')} } & ${rest}` : rest
}

/** A schema as TypeScript writes it. */
export function typeText(schema: Schema, notation: Notation): string {
  const text = (part: Schema): string => typeText(part, notation)
  const { type, allOf, items = {}, prefixItems } = schema
  const values = 'const' in schema ? [schema.const] : schema.enum
  const written =
    nameOf(schema) ??
    values?.map((value) => JSON.stringify(value).replace(/^"(\w*)"$/, "'$1'")).join(' | ') ??
    alternativesOf(schema)?.map(text).join(' | ') ??
    allOf?.map((part) => `(${text(part)})`).join(' & ')
  if (written) return written
  if (type === 'object') return objectText(schema, notation)
  if (type === 'integer') return notation.integer
  if (type !== 'array') return String(type ?? 'unknown')
  if (prefixItems) return `[${prefixItems.map(text).join(', ')}]`
  return / [|&] /.test(text(items)) ? `(${text(items)})[]` : `${text(items)}[]`
}
