import { readFileSync } from 'node:fs'
import { expect, it } from 'vitest'
import { flagOf, keys } from '../../server/cli/options/declarations'

const page = (name: string) =>
  readFileSync(new URL(`../../docs/${name}`, import.meta.url), 'utf8').replace(/ +/g, ' ')

it('describes every option of parlor serve', () => {
  const text = page('server.md')
  const flags = keys.map(flagOf)
  expect(flags.filter((flag) => !text.replaceAll('--no-', '--').includes(`| \`${flag}`))).toEqual(
    [],
  )
})
