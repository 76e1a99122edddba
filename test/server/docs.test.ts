import { readdirSync, readFileSync } from 'node:fs'
import { expect, it } from 'vitest'
import { events, methods } from '../../protocol/contract'
import { errorCodes } from '../../protocol/errors'
import { limits } from '../../protocol/limits'
import { flagOf, keys } from '../../server/cli/options/declarations'

const page = (name: string) =>
  readFileSync(new URL(`../../docs/${name}`, import.meta.url), 'utf8').replace(/ +/g, ' ')

it('has a row for every method, event and error code', () => {
  const pages = readdirSync(new URL('../../docs', import.meta.url))
  const text = pages
    .filter((name) => name.startsWith('protocol'))
    .map(page)
    .join('\n')
  const names = [...Object.keys(methods), ...Object.keys(events), ...errorCodes]
  expect(names.filter((name) => !text.includes(`\n| \`${name}\` |`))).toEqual([])
})

it('lists every limit with its value', () => {
  const text = page('protocol.md')
  const rows = Object.entries(limits).map(
    ([name, value]) => `| \`${name}\` | ${value.toLocaleString('en')} |`,
  )
  expect(rows.filter((row) => !text.includes(row))).toEqual([])
})

it('describes every option of parlor serve', () => {
  const text = page('server.md')
  const flags = keys.map(flagOf)
  expect(flags.filter((flag) => !text.replaceAll('--no-', '--').includes(`| \`${flag}`))).toEqual(
    [],
  )
})
