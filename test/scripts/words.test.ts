import { compile } from '@intlify/core'
import { expect, it } from 'vitest'
import { catalogue } from '../../scripts/words/catalogue'

const translations = import.meta.glob('../../assets/locales/*.json', {
  eager: true,
  import: 'default',
})
const placeholders = (message) => message.match(/\{\w+\}/g) ?? []

it('gathers the words of both processes', () => {
  expect(catalogue.join.host).toBe('Host a server')
  expect(catalogue.main_desktop.quit_parlor).toBe('Quit Parlor')
})

it.each([['English', catalogue], ...Object.entries(translations)])(
  '%s has only sound messages',
  (_name, messages) => {
    const faults = []
    for (const [feature, words] of Object.entries(messages)) {
      for (const [key, message] of Object.entries(words)) {
        const fault = (what) => faults.push(`${feature}.${key}: ${what}`)
        const english = catalogue[feature]?.[key]
        if (english === undefined || key.includes('.')) fault('no such key')
        for (const name of placeholders(message)) if (!english?.includes(name)) fault(`no ${name}`)
        compile(message, { onError: (error) => fault(error.message) })
      }
    }
    expect(faults).toEqual([])
  },
)
