import { createHash } from 'node:crypto'
import { connect as connectPlain, isIP, type Socket as TcpSocket } from 'node:net'
import { connect as connectTls, type TLSSocket } from 'node:tls'
import { ParlorError } from '../protocol/errors'
import { isLoopback, type ServerAddress } from '../protocol/links'

function certificateFault(socket: TLSSocket, host: string, pin: string | null): Error | null {
  if (pin === null) {
    if (socket.authorized) return null
    return new ParlorError(
      'certificate',
      `The certificate of ${host} is not trusted (${String(socket.authorizationError)}). ` +
        'If the server made its own, use a whole invite link: it carries the fingerprint.',
    )
  }
  const { raw } = socket.getPeerCertificate()
  if (raw && createHash('sha256').update(raw).digest('base64url') === pin) return null
  return new ParlorError(
    'certificate',
    `The certificate of ${host} is not the one in its invite link, so nothing was sent to it. ` +
      'Either the server was set up anew, or someone else is answering in its place. ' +
      'Ask its owner for a new link.',
  )
}

export function explain(error: NodeJS.ErrnoException, host: string): Error {
  if (error instanceof ParlorError) return error
  const { code = '' } = error
  const because = (message: string): Error => new ParlorError('offline', message)
  if (code === 'ECONNREFUSED') return because(`No server is running at ${host}.`)
  if (/^(ENOTFOUND|EAI_)/.test(code)) return because(`The name in ${host} could not be looked up.`)
  if (/^(ENETUNREACH|EHOSTUNREACH|ETIMEDOUT|ENETDOWN)$/.test(code)) {
    return because(`${host} cannot be reached from this network.`)
  }
  if (/^(ERR_SSL_|EPROTO)/.test(code)) return because(`${host} does not speak TLS.`)
  const status = /server response: (\d+)/.exec(error.message)?.[1]
  if (status === '429') return because(`${host} has too many connections from this address.`)
  if (status) return because(`${host} answered with HTTP ${status}, not as a Parlor server.`)
  return error
}

/** Connects, and calls `ready` only once the server has proved who it is. */
export function openStream({ url, pin }: ServerAddress, ready: () => void): TcpSocket {
  const target = new URL(url)
  const secure = target.protocol === 'https:'
  const host = target.hostname.replace(/^\[|\]$/g, '')
  const port = Number(target.port) || (secure ? 443 : 80)
  const options = { host, port, autoSelectFamily: true }
  if (!secure) {
    if (!isLoopback(host)) throw new ParlorError('certificate', `${target.host} needs TLS.`)
    return connectPlain(options, ready)
  }
  // Node's own verdict is read in certificateFault, which lets a pin stand in for an authority.
  const servername = isIP(host) ? undefined : host
  const socket = connectTls({ ...options, servername, rejectUnauthorized: false }, () => {
    const fault = certificateFault(socket, target.host, pin)
    if (fault) socket.destroy(fault)
    else ready()
  })
  return socket
}
