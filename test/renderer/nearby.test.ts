import { expect, it } from 'vitest'
import type { HostingView } from '../../client/bridge-hosting'
import { nearbyLink } from '../../renderer/invites/nearby'

const own = '192.168.1.2'

it('offers a local link only for an invite that goes by way of the router', () => {
  const addresses = [{ host: own, scope: 'local' }]
  const hosting = { reach: 'network', router: { state: 'off' }, addresses } as HostingView
  const by = (name: string) => `parlor://${name}:7275/join/abc?pin=${'p'.repeat(43)}`
  expect(nearbyLink(by('chat.example.org'), hosting)).toBe(by(own))
  expect(nearbyLink(by('[2001:db8::1]'), hosting)).toBe(by(own))
  expect(nearbyLink(by(own), hosting)).toBeNull()
})
