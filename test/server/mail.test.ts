import { expect, it } from 'vitest'
import type { Limits } from '../../protocol/limits'
import { startMailbox } from '../support/mailbox'
import { PASSWORD, startTestServer } from '../support/server'

async function serverWithMail(limits: Partial<Limits> = {}) {
  const mailbox = await startMailbox()
  const server = await startTestServer({
    smtp: mailbox.account,
    limits,
    name: 'Bcc: x@example.org',
  })
  const owner = await server.join('Ada', 'owner')
  const { invite } = await owner.request('invite.create', { max_uses: 1 })
  const apply = async (username: string, email = `${username}@example.org`) => {
    const socket = await server.connect()
    const details = { username, email, password: PASSWORD, invite: invite.code }
    const reply = await socket.request('auth.register', details)
    if (reply.status !== 'verify') throw new Error('No code was asked for.')
    const mail = await mailbox.next()
    return { socket, mail, registration_id: reply.registration_id, code: mail.code }
  }
  return { mailbox, server, owner, apply }
}

const another = (code: string) => (code === '000000' ? '111111' : '000000')

it('makes the account, and uses the invite, only when the code comes back', async () => {
  const { server, apply } = await serverWithMail()
  const [first, second] = [await apply('bo', 'early@example.org'), await apply('bo')]
  expect(second.mail.to).toEqual(['bo@example.org'])
  expect(second.mail.head).toContain('text/plain')
  expect(second.mail.head).not.toContain('x@example.org')

  await server.restart()
  const socket = await server.connect()
  const { registration_id, code } = second
  const typed = `${code.slice(0, 3)} ${code.slice(3)}`
  const { user } = await socket.request('auth.verify', { registration_id, code: typed })
  expect(user.email).toBe('bo@example.org')
  const late = { registration_id: first.registration_id, code: first.code }
  expect((await socket.refusal('auth.verify', late)).code).toBe('invite_invalid')
  expect((await socket.refusal('auth.verify', { registration_id, code })).code).toBe('code_expired')
})

it('ends a code after a few wrong tries, and takes a resent one', async () => {
  const { mailbox, apply } = await serverWithMail({ code_resend_ms: 0 })
  const { socket, registration_id, code } = await apply('bo')
  for (let tries = 0; tries < 5; tries++) {
    const refusal = await socket.refusal('auth.verify', { registration_id, code: another(code) })
    expect(refusal.code).toBe('code_wrong')
  }
  expect((await socket.refusal('auth.verify', { registration_id, code })).limit).toBe('code_tries')
  await socket.request('auth.resend', { registration_id })
  await socket.request('auth.verify', { registration_id, code: (await mailbox.next()).code })
})

it('refuses an expired code, a hasty resend and a flood of mail to one address', async () => {
  const { apply } = await serverWithMail({ code_lifetime_ms: 0, mails_per_recipient_per_hour: 1 })
  const { socket, registration_id, code } = await apply('bo')
  expect((await socket.refusal('auth.verify', { registration_id, code })).code).toBe('code_expired')
  expect((await socket.refusal('auth.resend', { registration_id })).limit).toBe('code_resend_ms')
  await expect(apply('cy', 'BO@example.org')).rejects.toThrow('Too many mails')
})

it('resets a password by mail without telling who has an account', async () => {
  const { server, owner, mailbox } = await serverWithMail()
  const socket = await server.connect()
  expect(await socket.request('auth.forgot', { login: 'nobody' })).toEqual({})
  expect(await socket.request('auth.forgot', { login: 'ADA' })).toEqual({})
  const { code, to } = await mailbox.next()
  expect(to).toEqual(['ada@example.org'])

  const reset = { login: 'ada', code, password: 'a newer secret' }
  expect(await socket.refusal('auth.reset_by_mail', { ...reset, code: another(code) })).toEqual(
    await socket.refusal('auth.reset_by_mail', { ...reset, login: 'nobody' }),
  )
  await socket.request('auth.reset_by_mail', reset)
  await owner.next('auth.revoked')
  expect((await socket.refusal('auth.reset_by_mail', reset)).code).toBe('code_wrong')
  await owner.request('auth.login', { login: 'ada', password: reset.password })
})

it('saves the owner’s mail settings only once a test mail went through', async () => {
  const mailbox = await startMailbox()
  const server = await startTestServer()
  const ada = await server.join('Ada', 'owner')
  const { password, ...smtp } = mailbox.account
  const refused = (changes: object) =>
    ada.refusal('mail.configure', { smtp: { ...smtp, password, ...changes } })

  expect((await refused({ password: 'mistyped secret' })).message).toContain('password')
  expect((await refused({ security: 'starttls' })).message).toContain('TLS')
  expect((await refused({ host: 'mail.invalid' })).field).toBe('smtp.security')
  expect(await ada.request('mail.settings')).toEqual({ smtp: null, fixed: false })
  expect(server.logs.join()).toContain('not sent')
  expect(server.logs.join()).not.toMatch(/mistyped|p@ssword/)

  await ada.request('mail.configure', { smtp: mailbox.account })
  expect((await ada.next('server.updated')).server.mail).toBe(true)
  await ada.request('mail.configure', { smtp })
  expect(mailbox.mails).toHaveLength(2)
  expect(await ada.request('mail.settings')).toEqual({ smtp, fixed: false })
  await ada.request('mail.configure', { smtp: null })
  expect((await ada.next('server.updated', ({ server }) => !server.mail)).server.mail).toBe(false)
})

it('keeps mail settings that the server was started with', async () => {
  const { owner } = await serverWithMail()
  expect((await owner.request('mail.settings')).fixed).toBe(true)
  expect((await owner.refusal('mail.configure', { smtp: null })).code).toBe('conflict')
})

it('counts a reset code that could not be mailed, since it can still be guessed', async () => {
  const mailbox = await startMailbox()
  const server = await startTestServer({
    smtp: { ...mailbox.account, password: 'out of date' },
    limits: { mails_per_recipient_per_hour: 1 },
  })
  const ada = await server.join('Ada', 'owner')
  await ada.request('auth.forgot', { login: 'ada' })
  await expect.poll(() => server.logs.join(), { timeout: 10_000 }).toContain('not sent')
  await expect(server.running.services.post.reserve('ada@example.org')).rejects.toThrow('Too many')
})
