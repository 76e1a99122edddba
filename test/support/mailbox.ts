import type { AddressInfo } from 'node:net'
import { SMTPServer } from 'smtp-server'
import { onTestFinished, vi } from 'vitest'
import type { SmtpAccount } from '../../server/features/mail/smtp'

export interface Mail {
  to: string[]
  head: string
  body: string
  code: string
}

export interface Mailbox {
  account: SmtpAccount
  mails: Mail[]
  /** The earliest mail that no call has returned yet. */
  next(): Promise<Mail>
}

/** A real SMTP server on loopback, until the test ends. */
export async function startMailbox(): Promise<Mailbox> {
  const mails: Mail[] = []
  const password = 'smtp p@ssword'
  const server = new SMTPServer({
    disabledCommands: ['STARTTLS'],
    allowInsecureAuth: true,
    disableReverseLookup: true,
    closeTimeout: 100,
    onAuth: (auth, _session, done) =>
      auth.password === password ? done(null, { user: auth.username }) : done(new Error('No')),
    onData(stream, { envelope }, done) {
      let text = ''
      stream.on('data', (chunk: Buffer) => (text += chunk.toString()))
      stream.on('end', () => {
        const split = text.indexOf('\r\n\r\n')
        const [head, body] = [text.slice(0, split), text.slice(split)]
        const to = envelope.rcptTo.map(({ address }) => address)
        mails.push({
          to,
          head,
          body,
          code: (/\b\d{6}\b/.exec(body) ?? /\b\d{4}\b/.exec(body))?.[0] ?? '',
        })
        done()
      })
    },
  })
  server.on('error', () => undefined)
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve))
  onTestFinished(() => new Promise<void>((resolve) => server.close(resolve)))

  const { port } = server.server.address() as AddressInfo
  const from = 'parlor@example.org'
  let read = 0
  return {
    account: { host: '127.0.0.1', port, security: 'none', username: 'parlor', password, from },
    mails,
    async next() {
      const index = read++
      return vi.waitUntil(() => mails[index], { timeout: 10_000, interval: 10 })
    },
  }
}
