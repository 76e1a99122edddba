import { expect, it } from 'vitest'
import { defineWords } from '../../renderer/i18n/words'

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
