import { expect, it } from 'vitest'
import { rank } from '../../renderer/switcher/ranking'

const QUIET = { kind: 'channel', unread: 0, urgent: 0, listed: true, current: false, lastAt: 0 }
const place = (name, more = {}) => ({ ...QUIET, names: [name], ...more })
const order = (places, query) => rank(places, query).map(({ names }) => names[0])

it('puts closer names first, and forgives a slip of the finger', () => {
  const best = ['plan', 'planets', 'garden-plans', 'airplane', 'pelican', 'plon']
  const places = ['general', ...best].reverse().map((name) => place(name))
  expect(order(places, ' PLÁN')).toEqual(best)
  expect(order(places, 'genreal')).toEqual(['general'])
})

it('starts with what is urgent, then unread, then recent', () => {
  const places = [
    place('unjoined', { listed: false }),
    place('open', { current: true, lastAt: 9 }),
    place('old', { lastAt: 1 }),
    place('recent', { lastAt: 5 }),
    place('unread', { unread: 40 }),
    place('urgent', { unread: 1, urgent: 1 }),
  ]
  expect(order(places, '')).toEqual(['urgent', 'unread', 'recent', 'old', 'open', 'unjoined'])
})

it('takes # for channels and @ for people', () => {
  const places = [place('ann', { kind: 'person' }), place('announcements')]
  expect(order(places, '#ann')).toEqual(['announcements'])
  expect(order(places, '@')).toEqual(['ann'])
})
