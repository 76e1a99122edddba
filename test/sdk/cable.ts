import { once } from 'node:events'
import { connect, createServer, type AddressInfo, type Socket } from 'node:net'
import { onTestFinished } from 'vitest'

/** A way to a server on loopback that a test can break. */
export async function cableTo(port: number) {
  const sockets = new Set<Socket>()
  const cable = {
    url: '',
    plugged: true,
    /** Requests still arrive, and nothing comes back. */
    deaf: false,
    unplug() {
      cable.plugged = cable.deaf = false
      for (const socket of sockets) socket.destroy()
    },
  }
  const server = createServer((near) => {
    if (!cable.plugged) return near.destroy()
    const far = connect(port, '127.0.0.1')
    near.pipe(far)
    far.on('data', (chunk) => cable.deaf || near.write(chunk))
    for (const socket of [near, far]) {
      sockets.add(socket)
      socket.on('error', () => undefined).on('close', () => [near.destroy(), far.destroy()])
    }
  }).listen(0, '127.0.0.1')
  await once(server, 'listening')
  cable.url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`
  onTestFinished(() => {
    cable.unplug()
    server.close()
  })
  return cable
}
