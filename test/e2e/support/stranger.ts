import { randomUUID } from 'node:crypto'
import { parseLink } from '../../../protocol/links'
import { answersStun, whoAnswers } from '../../../server/router/probes'
import { RawSocket } from '../../support/raw-socket'

/* A program, run on the far side of a router, that knows nothing but an invite. */

const { url, pin, ticket } = parseLink(process.argv[2])
const { hostname, port } = new URL(url)
const socket = await RawSocket.open(url, { rejectUnauthorized: false })
await socket.request('auth.register', {
  username: `Guest ${hostname}`,
  email: `${randomUUID()}@example.org`,
  password: randomUUID(),
  invite: ticket.code,
})
const channel_id = (await socket.request('sync.start')).channels[0].id
const text = `Hello by ${hostname}`
await socket.request('message.send', { channel_id, client_id: randomUUID(), text })
const certificate = await whoAnswers(hostname, Number(port), pin)
console.log(`${certificate} certificate, relay ${await answersStun(hostname, Number(port))}`)
process.exit(0)
