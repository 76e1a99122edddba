import type { Socket } from 'node:net'

const LINGER_MS = 2000
const ADVICE = 'This Parlor server speaks only HTTPS. Put https:// in front of its address.\n'

/** Answers plain HTTP on a TLS port, as a browser sends it for an address typed without a scheme. */
export function pointToHttps(tcp: Socket): void {
  const head = (tcp.read() as Buffer | null)?.toString('latin1', 0, 8192) ?? ''
  const path = /^GET (\/[!-~]*) HTTP\/1\.[01]\r\n/.exec(head)?.[1]
  const host = /\r\nhost: *([\w.:[\]-]+)\r\n/i.exec(head)?.[1]
  // A program that has just sent a secret in the clear must fail, not be helped along.
  const moved = path && host && !path.startsWith('/api/')
  const lines = [
    ...(moved
      ? ['HTTP/1.1 302 Found', `Location: https://${host}${path}`]
      : ['HTTP/1.1 400 Bad Request']),
    'Content-Type: text/plain',
    `Content-Length: ${ADVICE.length}`,
    'Connection: close',
  ]
  const timer = setTimeout(() => tcp.destroy(), LINGER_MS).unref()
  tcp.once('close', () => clearTimeout(timer))
  tcp.resume().end(`${lines.join('\r\n')}\r\n\r\n${ADVICE}`)
}
