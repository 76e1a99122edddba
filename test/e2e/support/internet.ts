import { execFileSync, spawn } from 'node:child_process'
import { once } from 'node:events'
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { ROOT } from './app'

/** A network namespace, which lasts as long as its holder. */
class Machine {
  constructor(
    readonly internet,
    readonly pid,
  ) {}

  get enter() {
    return ['nsenter', '--target', String(this.pid), '--net']
  }

  run(script) {
    const [program, ...args] = this.enter
    execFileSync(program, [...args, 'sh', '-ec', script])
  }

  start(...command) {
    return this.internet.start(...this.enter, ...command)
  }

  /** Without IPv6, whose late addresses Chromium takes for a change of network. */
  plug(name, other, otherName) {
    this.run(`ip link add ${name} type veth peer name ${otherName} netns ${other.pid}
      ip link set ${name} addrgenmode none up`)
    other.run(`ip link set ${otherName} addrgenmode none up`)
  }
}

/** One computer behind a router whose NAT picks a new outside port for every destination. */
class Home {
  constructor(
    readonly computer,
    readonly router,
  ) {}

  /** Takes the numbered pair of addresses, inside and outside, in place of any before. */
  moveTo(number) {
    this.outside = `203.0.113.${number}`
    this.inside = `192.168.${number}.2`
    this.router.run(`ip address flush dev wan; ip address add ${this.outside}/24 dev wan
      ip address flush dev lan; ip address add 192.168.${number}.1/24 dev lan`)
    this.computer.run(`ip address flush dev eth0; ip address add ${this.inside}/24 dev eth0
      ip route add default via 192.168.${number}.1`)
  }

  forward(protocol, port) {
    const rule = `iifname wan ${protocol} dport ${port} dnat to ${this.inside}`
    this.router.run(`nft add rule ip home arriving ${rule}`)
  }

  blockUdp(blocked) {
    this.router.run('nft flush chain ip home passing')
    if (blocked) this.router.run('nft add rule ip home passing meta l4proto udp drop')
  }
}

const ROUTER_RULES = `table ip home {
  chain arriving { type nat hook prerouting priority -100; }
  chain leaving { type nat hook postrouting priority 100; oifname wan masquerade fully-random; }
  chain passing { type filter hook forward priority 0; }
  chain own { type filter hook input priority 0; iifname wan drop; }
}`

/** Homes around one backbone, in namespaces of their own that lead nowhere else. */
export class Internet {
  children = []
  homes = 0
  bridges = 0

  constructor(readonly folder) {}

  start(program, ...args) {
    const child = spawn(program, args)
    child.output = ''
    for (const stream of [child.stdout, child.stderr]) {
      stream.on('data', (chunk) => (child.output += chunk))
    }
    this.children.push(child)
    return child
  }

  async machine() {
    const holder = this.start('unshare', '--net', 'sh', '-c', 'ip link set lo up; echo; read -r _')
    await once(holder.stdout, 'data')
    return new Machine(this, holder.pid)
  }

  async open() {
    this.address = '203.0.113.100'
    this.backbone = await this.machine()
    // Packets for private addresses must vanish: coturn ends a session whose peer has no route.
    this.backbone.run(`ip link add core type bridge; ip link set core up
      ip address add ${this.address}/24 dev core
      ip neighbour add 203.0.113.254 lladdr 02:00:00:00:00:01 dev core
      ip route add default via 203.0.113.254`)
  }

  async home() {
    const number = ++this.homes
    const [computer, router] = [await this.machine(), await this.machine()]
    router.plug('lan', computer, 'eth0')
    router.plug('wan', this.backbone, `home${number}`)
    this.backbone.run(`ip link set home${number} master core`)
    router.run(`echo 1 > /proc/sys/net/ipv4/ip_forward; echo '${ROUTER_RULES}' | nft -f -`)
    const home = new Home(computer, router)
    home.moveTo(number)
    return home
  }

  /** Options for an app on that computer. Its screen and debugging ports go by socket files. */
  appAt({ computer }) {
    const bridge = (listener, listen, connector, connect) => {
      const file = join(this.folder, `bridge-${++this.bridges}`)
      connector.start('socat', `UNIX-LISTEN:${file},fork`, connect)
      listener.start('socat', `${listen},fork`, `UNIX-CONNECT:${file},retry=50,interval=0.1`)
    }
    const screen = `/tmp/.X11-unix/X${process.env.DISPLAY.slice(1)}`
    bridge(computer, `ABSTRACT-LISTEN:${screen}`, this, `ABSTRACT-CONNECT:${screen}`)
    const ports = [9300 + this.bridges, 9400 + this.bridges]
    for (const port of ports) {
      const listen = `TCP-LISTEN:${port},bind=127.0.0.1,reuseaddr,nodelay`
      bridge(this, listen, computer, `TCP:127.0.0.1:${port},nodelay`)
    }
    const executable = join(this.folder, `electron-${computer.pid}`)
    const script = `#!/bin/sh\nexec ${computer.enter.join(' ')} "$PARLOR_ELECTRON" "$@"\n`
    writeFileSync(executable, script, { mode: 0o755 })
    const args = [ROOT, `--inspect=${ports[0]}`, `--remote-debugging-port=${ports[1]}`]
    return { executable, args }
  }

  close() {
    for (const child of this.children) child.kill('SIGKILL')
  }
}
