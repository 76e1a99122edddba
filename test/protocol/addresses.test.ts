import { expect, it } from 'vitest'
import { rankAddresses } from '../../protocol/addresses'

const v4 = (address, internal = false) => ({ address, family: 'IPv4', internal })
const v6 = (address) => ({ address, family: 'IPv6', internal: false })

it('puts the home network before VPNs and container bridges, and leaves out the unreachable', () => {
  expect(
    rankAddresses({
      lo: [v4('127.0.0.1', true)],
      docker0: [v4('172.17.0.1')],
      tailscale0: [v4('100.100.1.2')],
      wlan0: [v6('fe80::1'), v6('2001:db8::5'), v4('192.168.1.20')],
      eth0: [v4('169.254.3.4')],
    }),
  ).toEqual([
    { host: '192.168.1.20', scope: 'local' },
    { host: '[2001:db8::5]', scope: 'public' },
    { host: '100.100.1.2', scope: 'vpn' },
    { host: '172.17.0.1', scope: 'local' },
  ])
})
