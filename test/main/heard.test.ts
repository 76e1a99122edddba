import fc from 'fast-check'
import { expect, it } from 'vitest'
import { readAnnouncement } from '../../main/network/heard'
import { parseLink } from '../../protocol/links'
import { nearbyText } from '../../server/nearby/beacon'

const pin = 'p'.repeat(43)
const where = { address: '0.0.0.0', port: 7275, loopback: false, pin }
const hear = (txt, address = '192.168.1.20', port = 7275) =>
  readAnnouncement({ port, txt, referer: { address } }, ['192.168.1.7/24', 'fd00::1/64'])

it('finds a server where its announcement came from, or at its public address', () => {
  expect(hear(nearbyText(where, 'Book Club'))).toEqual({
    name: 'Book Club',
    address: '192.168.1.20:7275',
    link: `parlor://192.168.1.20:7275?pin=${pin}`,
  })
  const proxied = { ...where, pin: null, publicUrl: 'https://chat.example.org' }
  expect(hear(nearbyText(proxied, 'Club')).link).toBe('parlor://chat.example.org')
  expect(nearbyText({ ...where, loopback: true }, 'Club')).toBeNull()
  expect(hear(nearbyText(where, '🎲'.repeat(64))).name).toBe('🎲'.repeat(62))
})

it('ignores what comes from afar, lacks a pin, disguises its name or points at this computer', () => {
  expect([
    hear({ name: 'Club', pin }, '203.0.113.9'),
    hear({ name: 'Club', pin }, '192.168.1.20', 70_000),
    hear({ name: 'Club' }),
    hear({ name: 'Club', pin: 'short' }),
    hear({ name: 'Club\u202E', pin }),
    hear({ name: 'x'.repeat(65), pin }),
    hear({ name: 'Club', url: 'http://127.0.0.1:7275' }),
  ]).toEqual(Array(7).fill(null))
})

it('never fails on a text record, and never makes a ticket of one', () => {
  const tail = fc.constantFrom(
    '',
    '/join/abc',
    '/reset/abc',
    '#token=a.b.c',
    '?plain=1',
    '/.',
    '/a',
  )
  const url = fc.tuple(fc.webUrl(), tail).map((parts) => parts.join(''))
  const txt = fc.oneof(fc.anything(), fc.record({ name: fc.string(), url }))
  const property = fc.property(txt, (record) => {
    const found = hear(record)
    if (found) expect(parseLink(found.link).ticket).toBeNull()
  })
  fc.assert(property, { seed: 6, numRuns: 300 })
})
