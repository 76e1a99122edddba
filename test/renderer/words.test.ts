import { expect, it } from 'vitest'
import { defineWords, i18n } from '../../renderer/i18n/words'

it('chooses plurals, writes numbers through Intl, and leaves people’s text alone', () => {
  const t = defineWords('example', {
    unread: '{count} message from {name} | {count} messages from {name}',
  })
  const name = '<b>{x} | @:y</b>'
  expect(t('unread', { count: 1, name })).toBe(`1 message from ${name}`)
  expect(t('unread', { count: 1200, name })).toBe(
    `${(1200).toLocaleString()} messages from ${name}`,
  )
})

it('can compile every feature’s messages', () => {
  import.meta.glob('../../renderer/*/words.ts', { eager: true })
  for (const [feature, messages] of Object.entries(i18n.global.getLocaleMessage('en'))) {
    for (const key of Object.keys(messages)) {
      expect(i18n.global.t(`${feature}.${key}`), `${feature}.${key}`).not.toBe(`${feature}.${key}`)
    }
  }
})
