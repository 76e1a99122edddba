import { createTransport } from 'nodemailer'
import { ParlorError } from '../../../protocol/errors'
import { isLoopback } from '../../../protocol/links'
import type { Smtp } from '../../../protocol/server'
import { faultCode } from '../../faults'

export interface SmtpAccount extends Smtp {
  password: string
}

/** The subject is always fixed text, so that nothing a user typed reaches a header. */
export interface Letter {
  subject: string
  text: string
}

const CONNECT_MS = 8000
const DELIVER_MS = 20_000

export function checkSecurity({ security, host }: Smtp): void {
  if (security === 'none' && !isLoopback(host)) {
    throw new ParlorError(
      'invalid_request',
      'A mail server on another computer needs TLS or STARTTLS.',
      { field: 'smtp.security' },
    )
  }
}

/** Leaves out what the mail server said, which may quote the mail or the password. */
function describe(error: unknown): string {
  const message = error instanceof Error ? error.message : ''
  switch (faultCode(error)) {
    case 'EAUTH':
    case 'ENOAUTH':
      return 'refused the user name or password'
    case 'EENVELOPE':
      return 'refused the sender’s or the recipient’s address'
    case 'EMESSAGE':
      return 'refused the mail'
    case 'ETIMEDOUT':
      return 'did not answer in time'
    case 'EDNS':
      return 'could not be found by that name'
    default:
      if (/certificate/i.test(message)) return 'has a certificate that cannot be trusted'
      return /tls|ssl/i.test(message) ? 'does not offer that kind of TLS' : 'could not be reached'
  }
}

export async function deliver(account: SmtpAccount, to: string, letter: Letter): Promise<void> {
  const transport = createTransport({
    host: account.host,
    port: account.port,
    secure: account.security === 'tls',
    requireTLS: account.security === 'starttls',
    ignoreTLS: account.security === 'none',
    auth: account.username ? { user: account.username, pass: account.password } : undefined,
    dnsTimeout: CONNECT_MS,
    connectionTimeout: CONNECT_MS,
    greetingTimeout: CONNECT_MS,
    socketTimeout: DELIVER_MS,
  })
  let timer: NodeJS.Timeout | undefined
  // The transport's own time-outs start again with every byte of a server that only trickles.
  const deadline = new Promise<never>((_resolve, reject) => {
    const late = Object.assign(new Error('Timed out'), { code: 'ETIMEDOUT' })
    timer = setTimeout(() => reject(late), DELIVER_MS)
  })
  try {
    const from = { name: 'Parlor', address: account.from }
    await Promise.race([
      transport.sendMail({ from, to: { name: '', address: to }, ...letter }),
      deadline,
    ])
  } catch (error) {
    throw new ParlorError(
      'mail_failed',
      `The mail was not sent: the mail server ${describe(error)}.`,
    )
  } finally {
    clearTimeout(timer)
    transport.close()
  }
}
