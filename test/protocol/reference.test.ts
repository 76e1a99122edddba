import { readdirSync, readFileSync } from 'node:fs'
import { describe, expect, it } from 'vitest'
import { events, methods } from '../../protocol/contract'
import { findBreaks } from '../../scripts/reference/breaks'
import { describeProtocol } from '../../scripts/reference/describe'
import { generatedFiles, RELEASED_FOLDER, SCHEMA_FILE } from '../../scripts/reference/files'

const generated = generatedFiles()
const current = JSON.parse(generated[SCHEMA_FILE]!)

it.each(Object.keys(generated))('has an up-to-date %s', (path) => {
  const fresh = readFileSync(path, 'utf8') === generated[path]
  expect(fresh, 'Run `npm run reference`, and commit what it writes.').toBe(true)
})

it('describes every method and event, with the comments and limits of the source', () => {
  expect(Object.keys(current.methods)).toEqual(Object.keys(methods))
  expect(Object.keys(current.events)).toEqual(Object.keys(events))
  const { description, params } = current.methods['message.send']
  expect(description).toContain('client_id')
  expect(params.properties.text).toMatchObject({ maxLength: 16_000 })
  expect(current.$defs.Message.properties.seq.description).toContain('without gaps')
  expect(current.errors.rate_limited).toMatchObject({
    status: 429,
    description: expect.any(String),
  })
})

it.each(readdirSync(RELEASED_FOLDER))('keeps the promises of %s', (name) => {
  const released = JSON.parse(readFileSync(`${RELEASED_FOLDER}/${name}`, 'utf8'))
  expect(Object.keys(released.methods)).toContain('message.send')
  expect(findBreaks(released, current)).toEqual([])
})

describe('a change to a released contract', () => {
  const RELEASED = `
    import { z } from 'zod'
    const note = z.object({ id: z.string(), tag: z.string().optional(), state: z.enum(['a', 'b']) })
    export type Note = z.infer<typeof note>
    const params = z.object({
      text: z.string().max(10), kind: z.enum(['x', 'y']), count: z.number().default(5),
      after: z.string().nullish(), ids: z.array(z.int()),
    })
    const reply = z.object({ notes: z.array(note), total: z.int(), by: z.record(z.string(), z.boolean()) })
    const step = z.discriminatedUnion('is', [z.object({ is: z.literal('done') }), z.object({ is: z.literal('wait'), ms: z.int() })])
    export const methods = { list: { params, reply }, go: { params: z.object({}), reply: step } }
    export const events = { noted: z.object({ at: z.number() }) }
    export const errorCodes = ['gone']
    export const failure = z.object({ code: z.string() })
    export type Failure = z.infer<typeof failure>
    export const limits = { size: 1 }`.replace(/^ +/gm, '')
  const api = (source: string) =>
    describeProtocol((path) =>
      path.endsWith('contract.ts') ? source : `export * from './contract'`,
    )
  const released = api(RELEASED)
  const breaks = (from: string, to: string) => {
    expect(RELEASED).toContain(from)
    return findBreaks(released, api(RELEASED.replace(from, to)))
  }

  it.each([
    ['go:', 'went:', 'methods: go removed'],
    ['noted:', 'told:', 'events: noted removed'],
    [`'gone'`, `'lost'`, 'errors: gone removed'],
    ['size: 1', 'bytes: 1', 'limits: size removed'],
    ['code: z.string()', 'code: z.int()', 'error.code: may now be integer'],
    ['after: z.string().nullish(),', '', 'list params.after: removed'],
    ['.nullish()', '.nullable()', 'list params.after: now required'],
    ['ids:', 'more: z.int(), ids:', 'list params.more: now required'],
    ['.nullish()', '.optional()', 'list params.after: no longer takes null'],
    ['.max(10)', '.max(9)', 'list params.text: maxLength narrowed'],
    ['.max(10)', '.max(10).min(1)', 'list params.text: minLength narrowed'],
    ['.max(10)', '.max(10).regex(/a/)', 'list params.text: pattern narrowed'],
    [`['x', 'y']`, `['x', 'z']`, 'list params.kind: values narrowed'],
    ['count: z.number()', 'count: z.int()', 'list params.count: no longer takes number'],
    ['default(5)', 'default(6)', 'list params.count: default changed'],
    ['z.array(z.int())', 'z.array(z.int().min(0))', 'list params.ids[]: minimum narrowed'],
    ['z.array(z.int())', 'z.array(z.int()).max(3)', 'list params.ids: maxItems narrowed'],
    ['params = z.object', 'params = z.strictObject', 'list params: unknown fields refused'],
    ['total: z.int(),', '', 'list reply.total: removed'],
    ['tag: z.string().optional(),', '', 'list reply.notes[].tag: removed'],
    ['total: z.int()', 'total: z.int().optional()', 'list reply.total: now optional'],
    ['total: z.int()', 'total: z.int().nullable()', 'list reply.total: may now be null'],
    ['z.boolean()', 'z.string()', 'list reply.by.*: may now be string'],
    [`'done'`, `'over'`, 'go reply.is: values widened'],
    ['at: z.number()', 'at: z.string()', 'noted payload.at: may now be string'],
  ])('is caught: %s to %s', (from, to, found) => {
    expect(breaks(from, to)).toEqual([found])
  })

  it.each([
    ['go:', 'fresh: { params, reply }, go:'],
    ['ids:', 'more: z.int().optional(), ids:'],
    ['.max(10)', '.max(11).optional()'],
    [`['x', 'y']`, `['x', 'y', 'z']`],
    [`['a', 'b']`, `['a', 'b', 'c']`],
    ['z.array(z.int())', 'z.array(z.number())'],
    ['total:', 'extra: z.int(), total:'],
    ['tag: z.string().optional()', 'tag: z.string()'],
    ['type Note', 'type Memo'],
  ])('is let through: %s to %s', (from, to) => {
    expect(breaks(from, to)).toEqual([])
  })
})
