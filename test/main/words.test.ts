import { afterEach, expect, it } from 'vitest'
import { defineWords, formatList, speak } from '../../main/i18n/words'
import { chooseLanguage, ENGLISH } from '../../protocol/text/words'

const t = defineWords('example', {
  files: '{count} file | {count} files',
  hello: 'Hello, {name}',
  missing: 'Missing',
  empty: 'Empty',
  broken: 'Broken',
})
const speakOnly = (tag, main_example) =>
  speak(chooseLanguage({ [`/${tag}.json`]: { main_example } }, tag))

afterEach(() => speak(ENGLISH))

it('picks the closest language that there is a file for', () => {
  const files = { 'locales/pt.json': {}, 'locales/pt-BR.json': {}, 'locales/he.json': {} }
  const chosen = (wanted) => chooseLanguage(files, wanted)
  expect(['pt-BR', 'pt-PT', 'de', 'en-US', ''].map((wanted) => chosen(wanted).tag)).toEqual([
    'pt-BR',
    'pt',
    'en',
    'en',
    'en',
  ])
  // Arabic has no file, and English must not be mirrored.
  expect(['he-IL', 'pt', 'ar'].map((wanted) => chosen(wanted).direction)).toEqual([
    'rtl',
    'ltr',
    'ltr',
  ])
})

it('falls back to English key by key', () => {
  speakOnly('de', { hello: 'Hallo, {name}', empty: '', broken: 'Kaputt {name' })
  expect(t('hello', { name: '{x} | @:y' })).toBe('Hallo, {x} | @:y')
  expect([t('missing'), t('empty'), t('broken')]).toEqual(['Missing', 'Empty', 'Broken'])
  expect(formatList(['Ann', 'Bo'])).toBe('Ann und Bo')
})

it('counts by the rules of the language that a message is in', () => {
  const counts = () => [0, 1, 2, 5, 21].map((count) => t('files', { count }))
  speakOnly('ru', { files: 'one | few | many' })
  expect(counts()).toEqual(['many', 'one', 'few', 'many', 'one'])
  speakOnly('ru', {})
  expect(counts()).toEqual(['0 files', '1 file', '2 files', '5 files', '21 files'])
})
