import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { expect, it, onTestFinished } from 'vitest'
import { dictionaryFor, supply } from '../../main/window/spelling-dictionaries'

const SUPPORTED = ['de', 'de-DE', 'en', 'en-GB', 'en-US', 'ko', 'pt', 'pt-BR', 'pt-PT', 'uk']

it.each([
  ['en', 'en-US', 'en-US-10-1.bdic'],
  ['en-GB', 'en-GB', 'en-GB-10-1.bdic'],
  ['de-CH', 'de-DE', 'de-DE-3-0.bdic'],
  ['pt_PT.UTF-8', 'pt-PT', 'pt-PT-3-0.bdic'],
  ['ko-KR', 'ko', 'ko-3-0.bdic'],
  ['uk', 'uk', 'uk-UA-5-0.bdic'],
])('names the dictionary for %s as Chromium does', (tag, language, file) => {
  expect(dictionaryFor(tag, SUPPORTED)).toMatchObject({ language, file })
})

it.each(['C', 'ja-JP', ''])('has none for %j', (tag) => {
  expect(dictionaryFor(tag, SUPPORTED)).toBeNull()
})

it('supplies the user’s own variety, and replaces a damaged copy', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'parlor-spelling-'))
  onTestFinished(() => rmSync(folder, { recursive: true }))
  const swiss = dictionaryFor('de-CH', SUPPORTED)
  expect(await supply(swiss, [folder], folder)).toBe(false)
  writeFileSync(join(folder, 'de_DE.bdic'), 'German')
  writeFileSync(join(folder, 'de_CH.bdic'), 'Swiss')
  writeFileSync(join(folder, swiss.file), 'Sw')
  expect(await supply(swiss, [folder], folder)).toBe(true)
  expect(readFileSync(join(folder, swiss.file), 'utf8')).toBe('Swiss')
})
