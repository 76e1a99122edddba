import { alternativesOf, type Description, type Schema } from './description'
import { typeText, type Notation } from './notation'

const BRIEF: Notation = { integer: 'integer', comment: () => '' }

const INTRODUCTION = `# API reference

Generated from \`protocol/\` by \`npm run reference\`. A server has its own at \`/api/v1/reference.md\`, and the same as JSON Schema at \`/api/v1/schema.json\`. [The protocol](protocol.md) describes the wire.

[Methods](#methods) · [Events](#events) · [Types](#types) · [Errors](#errors) · [Limits](#limits)

→ is a request's payload, and ← a reply's or an event's. \`?\` marks an optional field. A name such as \`manage_roles\` after “with” is a [permission](protocol-roles.md), and *confirmed* means [\`auth.confirm\`](#authconfirm) within \`confirm_ms\`.`

function factsOf(field: Schema): string[] {
  const limit = [field, ...(alternativesOf(field) ?? [])].find((one) => one['x-limit'])?.['x-limit']
  return [
    field.description,
    limit && `Within \`${limit}\`.`,
    'default' in field && `By default \`${JSON.stringify(field.default)}\`.`,
  ].filter((fact) => typeof fact === 'string')
}

/** A line for each field, at any depth, of which there is more to say than its type. */
function notesOf(schema: Schema, path: string[] = []): string[] {
  const parts = [...(alternativesOf(schema) ?? []), ...(schema.items ? [schema.items] : [])]
  const notes = Object.entries(schema.properties ?? {}).flatMap(([name, field]) => {
    const facts = factsOf(field)
    const own = facts.length > 0 ? [`- \`${[...path, name].join('.')}\`: ${facts.join(' ')}`] : []
    return [...own, ...notesOf(field, [...path, name])]
  })
  return [...new Set([...notes, ...parts.flatMap((part) => notesOf(part, path))])]
}

function entry(name: string, description = '', shapes: [string, Schema][]): string {
  const lines = shapes.flatMap(([arrow, schema]) => [
    `- ${arrow}\`${typeText(schema, BRIEF).replace(/^object$/, '{}')}\``,
    ...notesOf(schema).map((note) => `  ${note}`),
  ])
  return [`### ${name}`, description, ...lines].filter(Boolean).join('\n')
}

function table(head: string[], rows: (string | number | undefined)[][]): string {
  const line = (cells: (typeof rows)[number]): string =>
    `| ${cells.map((cell = '') => String(cell).replaceAll('|', '\\|')).join(' | ')} |`
  return [head, head.map(() => '---'), ...rows].map(line).join('\n')
}

function sorted<Value>(record: Record<string, Value>): [string, Value][] {
  return Object.entries(record).sort(([a], [b]) => (a < b ? -1 : 1))
}

export function toMarkdown({ methods, events, $defs, errors, limits }: Description): string {
  const blocks = [
    INTRODUCTION,
    '## Methods',
    ...sorted(methods).map(([name, { description, params, reply }]) =>
      entry(name, description, [
        ['→ ', params],
        ['← ', reply],
      ]),
    ),
    '## Events',
    ...sorted(events).map(([name, { description, payload }]) =>
      entry(name, description, [['← ', payload]]),
    ),
    '## Types',
    ...sorted($defs).map(([name, schema]) => entry(name, schema.description, [['', schema]])),
    '## Errors',
    'The payload of an `error` is a [`Failure`](#failure).',
    table(
      ['Code', 'HTTP', 'Meaning'],
      Object.entries(errors).map(([code, one]) => [`\`${code}\``, one.status, one.description]),
    ),
    '## Limits',
    'These are the defaults: the greeting carries a server’s own. Characters are code points. Rates refill evenly, and an IPv6 /64 counts as one address.',
    table(
      ['Limit', 'Value', 'Applies to'],
      Object.entries(limits).map(([name, { value, description }]) => [
        `\`${name}\``,
        value.toLocaleString('en'),
        description,
      ]),
    ),
  ]
  return `${blocks.join('\n\n')}\n`
}
