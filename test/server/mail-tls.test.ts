import { once } from 'node:events'
import { writeFileSync } from 'node:fs'
import type { AddressInfo } from 'node:net'
import { join } from 'node:path'
import { SMTPServer } from 'smtp-server'
import { describe, expect, it, onTestFinished } from 'vitest'
import { parseLink } from '../../protocol/links'
import { parlorServe } from '../support/cli'
import { PASSWORD, RawSocket, startTestServer, temporaryFolder } from '../support/server'
import { signedCertificate } from './authority'

describe.each(['tls', 'starttls'] as const)('mail over %s', (security) => {
  async function startMailServer() {
    const { ca, cert, key } = await signedCertificate()
    const heard: string[] = []
    const server = new SMTPServer({
      cert,
      key,
      secure: security === 'tls',
      allowInsecureAuth: true,
      disableReverseLookup: true,
      closeTimeout: 100,
      onAuth({ username, password }, { secure }, done) {
        heard.push(`${password} ${secure ? 'encrypted' : 'plain'}`)
        done(null, { user: username })
      },
      onData(stream, { envelope }, done) {
        heard.push(...envelope.rcptTo.map(({ address }) => address))
        stream.on('end', () => done()).resume()
      },
    })
    server.on('error', () => undefined)
    await once(server.listen(0, '127.0.0.1'), 'listening')
    onTestFinished(() => new Promise<void>((resolve) => server.close(resolve)))
    const { port } = server.server.address() as AddressInfo
    const account = { username: 'parlor', password: 'secret', from: 'parlor@example.org' }
    return { ca, heard, smtp: { host: '127.0.0.1', port, security, ...account } }
  }

  it('is delivered to a mail server that an authority vouches for', async () => {
    const { ca, heard, smtp } = await startMailServer()
    const NODE_EXTRA_CA_CERTS = join(temporaryFolder(), 'authority.pem')
    writeFileSync(NODE_EXTRA_CA_CERTS, ca)
    const run = await parlorServe(temporaryFolder(), [], { NODE_EXTRA_CA_CERTS })
    const invite = parseLink(run.stdout.split('\n')[1]!).ticket!.code
    const ada = await RawSocket.open(run.url)
    const email = 'ada@example.org'
    await ada.request('auth.register', { username: 'Ada', email, password: PASSWORD, invite })
    await ada.request('mail.configure', { smtp })
    expect(heard).toEqual(['secret encrypted', email])
  })

  it('keeps the password from one that nobody vouches for', async () => {
    const { heard, smtp } = await startMailServer()
    const ada = await (await startTestServer()).join('Ada', 'owner')
    expect((await ada.refusal('mail.configure', { smtp })).message).toContain('cannot be trusted')
    expect(heard).toEqual([])
  })
})
