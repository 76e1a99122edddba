import { execFileSync, spawn } from 'node:child_process'
import { once } from 'node:events'
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect } from '@playwright/test'
import { findNatPmp } from '../../../server/router/nat-pmp'
import { ROOT } from './app'

const JITI = join(ROOT, 'node_modules', 'jiti', 'lib', 'jiti-cli.mjs')
const STRANGER = join(import.meta.dirname, 'stranger.ts')
const RULES = `
  table inet filter {
    chain miniupnpd {}
    chain prerouting_miniupnpd {}
    chain postrouting_miniupnpd {}
    chain forward {
      type filter hook forward priority 0; policy drop;
      jump miniupnpd
      ct state established,related accept
      iifname "lan" accept
    }
    chain prerouting { type nat hook prerouting priority -100; jump prerouting_miniupnpd; }
    chain postrouting {
      type nat hook postrouting priority 100;
      jump postrouting_miniupnpd
      masquerade
    }
  }`

async function namespace() {
  const holder = spawn('unshare', ['--net', 'sh', '-c', 'echo ready; read -r _'])
  await once(holder.stdout, 'data')
  const enter = ['--target', String(holder.pid), '--net']
  const run = (command, input) =>
    execFileSync('nsenter', [...enter, ...command], { input, encoding: 'utf8', timeout: 20_000 })
  return { holder, enter, run, ip: (lines) => run(['ip', '-batch', '-'], lines.join('\n')) }
}

function deskIp(lines) {
  execFileSync('ip', ['-batch', '-'], { input: lines.join('\n') })
}

/**
 * Puts the desk behind miniupnpd, on 192.168.`subnet`.0/24, with one stranger on the router's far
 * side. Both are namespaces that lead nowhere else. `speaks` is 'upnp', 'natpmp' or null.
 */
export async function moveIntoHouse(folder, { subnet, speaks, outside }) {
  const [router, stranger] = await Promise.all([namespace(), namespace()])
  const [gateway, own] = [1, 2].map((last) => `192.168.${subnet}.${last}`)
  const link = `house${subnet}`
  deskIp([
    `link add ${link} type veth peer name lan netns ${router.holder.pid}`,
    `link set ${link} addrgenmode none`,
  ])
  router.ip([
    `link add wan type veth peer name wan netns ${stranger.holder.pid}`,
    `address add ${gateway}/24 dev lan`,
    `address add ${outside}/24 dev wan`,
    ...['lo', 'lan', 'wan'].map((name) => `link set ${name} up`),
  ])
  stranger.ip([`address add ${outside.replace(/\d+$/, '99')}/24 dev wan`, 'link set wan up'])
  router.run(['sh', '-c', 'echo 1 > /proc/sys/net/ipv4/ip_forward; nft -f -'], RULES)

  const settings = join(folder, `${link}.conf`)
  const lines = [
    'ext_ifname=wan',
    'listening_ip=lan',
    `enable_upnp=${speaks === 'upnp' ? 'yes' : 'no'}`,
    `enable_natpmp=${speaks === 'natpmp' ? 'yes' : 'no'}`,
    'secure_mode=yes',
    'uuid=00000000-0000-4000-8000-000000000000',
    `allow 1024-65535 192.168.${subnet}.0/24 1024-65535`,
  ]
  writeFileSync(settings, lines.join('\n') + '\n')
  const flags = ['-d', '-f', settings, '-P', `${settings}.pid`]
  const daemon = speaks && spawn('nsenter', [...router.enter, 'miniupnpd', ...flags])
  let log = ''
  daemon?.stderr.on('data', (chunk) => (log += chunk))
  if (daemon) await expect.poll(() => log).toMatch(/listening (on|for)/i)

  router.run(
    ['nft', '-f', '-'],
    `table inet watch { chain input {
    type filter hook input priority 0; udp dport { 1900, 5351 } ip saddr ${own} counter; }; }`,
  )
  deskIp([
    `address add ${own}/24 dev ${link}`,
    `link set ${link} up`,
    // Before the desk's own default route, which is back in force once this link is gone.
    `route prepend default via ${gateway}`,
  ])

  const nft = (line) => router.run(['nft', line])
  return {
    own,
    searches: () => Number(/packets (\d+)/.exec(nft('list table inet watch'))[1]),
    /** As the router's kernel has them, such as `tcp 7275 192.168.1.2`. */
    forwarded: () =>
      [
        ...nft('list chain inet filter prerouting_miniupnpd').matchAll(
          /.*dport (\d+).* to ([\d.]+)/g,
        ),
      ]
        .map(([rule, port, to]) => `${/udp|0x11/.test(rule) ? 'udp' : 'tcp'} ${port} ${to}`)
        .sort(),
    loopBack: (port) =>
      nft(
        `add rule inet filter prerouting ip daddr ${outside} tcp dport ${port} dnat ip to ${own}`,
      ),
    /** Another computer in the house takes a UDP port, by NAT-PMP. */
    async giveToNeighbour(port) {
      const neighbour = `192.168.${subnet}.3`
      deskIp([`address add ${neighbour}/24 dev ${link}`])
      const asked = await findNatPmp({ own: neighbour, gateway })
      await asked.map({ use: 'voice', protocol: 'UDP', port })
    },
    /** The stranger joins by an invite, says hello, and asks the relay. */
    strangerJoins: (invite) => stranger.run([process.execPath, JITI, STRANGER, invite]).trim(),
    async leave() {
      deskIp([`link delete ${link}`])
      const running = [daemon, router.holder, stranger.holder].filter(
        (one) => one?.exitCode === null,
      )
      await Promise.all(running.map((one) => (one.kill('SIGKILL'), once(one, 'exit'))))
    },
  }
}
