import { readFileSync } from 'node:fs'
import type { Description } from '../../protocol/reference/description'
import { toMarkdown } from '../../protocol/reference/markdown'
import { describeProtocol } from './describe'
import type { Read } from './load'

export const SCHEMA_FILE = 'protocol/reference/schema.json'
const REFERENCE_FILE = 'docs/reference.md'
export const RELEASED_FOLDER = 'test/protocol/released'

const readWorkingTree: Read = (path) => readFileSync(path, 'utf8')

/** One line for each entry: small, and a diff names what has changed. */
function toLines({ $schema, ...parts }: Description): string {
  const sections = Object.entries(parts).map(([name, part]) => {
    const lines = Object.entries(part).map(([key, one]) => `"${key}":${JSON.stringify(one)}`)
    return `"${name}":{\n${lines.join(',\n')}\n}`
  })
  return `{"$schema":"${$schema}",\n${sections.join(',\n')}}\n`
}

export function generatedFiles(): Record<string, string> {
  const description = describeProtocol(readWorkingTree)
  return { [SCHEMA_FILE]: toLines(description), [REFERENCE_FILE]: toMarkdown(description) }
}

/** A release's promises, without their explanations. */
export function baselineOf(read: Read): string {
  const bare = JSON.stringify(describeProtocol(read), (key, value: unknown) =>
    key === 'description' && typeof value === 'string' ? undefined : value,
  )
  return toLines(JSON.parse(bare) as Description)
}
