import { TOTP, URI } from 'otpauth'
import { expect, it } from 'vitest'
import { parseLink } from '../../protocol/links'
import { startMailbox } from '../support/mailbox'
import { PASSWORD, startTestServer } from '../support/server'
import { filesHolding } from './folders'

const login = { login: 'Ada', password: PASSWORD }

async function scene(options = {}) {
  const server = await startTestServer(options)
  const ada = await server.join('Ada')
  expect((await ada.refusal('totp.begin')).code).toBe('confirmation_required')
  await ada.request('auth.confirm', { password: PASSWORD })
  const { uri, secret } = await ada.request('totp.begin')
  const totp = URI.parse(uri) as TOTP
  const first = totp.generate()
  const { recovery_codes } = await ada.request('totp.enable', { code: first })
  const next = totp.generate({ timestamp: Date.now() + 30_000 })
  return { server, ada, secret, first, next, recovery_codes, door: await server.connect() }
}

it('asks for a code after the password, and takes each code once', async () => {
  const { server, ada, door, first, next, recovery_codes, secret } = await scene()
  const refused = async (more) => (await door.refusal('auth.login', { ...login, ...more })).code
  expect(await refused({ password: 'wrong', code: next })).toBe('bad_credentials')
  expect(await refused({})).toBe('totp_required')
  expect(await refused({ code: first })).toBe('code_wrong')
  await door.request('auth.login', { ...login, code: next.replace(/^.../, '$& ') })
  expect(await refused({ code: next })).toBe('code_wrong')

  await door.request('auth.login', { ...login, code: recovery_codes[0].toUpperCase() })
  expect(await refused({ code: recovery_codes[0] })).toBe('code_wrong')
  expect(await ada.request('account.security')).toMatchObject({
    totp: true,
    recovery_codes_left: 9,
  })
  const renewed = await ada.request('totp.renew_codes')
  expect(await refused({ code: recovery_codes[1] })).toBe('code_wrong')
  expect(filesHolding(server.options.data, renewed.recovery_codes[0].replaceAll('-', ''))).toEqual(
    [],
  )
  expect(server.logs.join()).not.toContain(secret)

  await ada.request('totp.disable')
  expect((await door.request('auth.login', login)).user.id).toBe(ada.id)
})

it('counts wrong codes for the account, from whichever address', async () => {
  const { server, next } = await scene({ behindProxy: true })
  const from = (number) => server.connect({ headers: { 'x-forwarded-for': `192.0.2.${number}` } })
  for (const number of [1, 2, 3, 4, 5]) {
    const door = await from(number)
    expect((await door.refusal('auth.login', { ...login, code: 'abcd' })).code).toBe('code_wrong')
  }
  const door = await from(6)
  expect((await door.refusal('auth.login', { ...login, code: next })).code).toBe('rate_limited')
})

it('holds against a reset by mail, and gives way to the owner’s reset link', async () => {
  const mailbox = await startMailbox()
  const { server, ada, door, next } = await scene({ smtp: mailbox.account })
  await door.request('auth.forgot', { login: 'Ada' })
  const reset = { login: 'Ada', code: (await mailbox.next()).code, password: 'another password' }
  expect((await door.refusal('auth.reset_by_mail', reset)).code).toBe('totp_required')
  expect((await ada.request('device.list')).devices).toHaveLength(1)
  await door.request('auth.reset_by_mail', { ...reset, second_code: next })

  const owner = await server.join('Olga', 'owner')
  await owner.request('auth.confirm', { password: PASSWORD })
  const { link } = await owner.request('auth.reset_link', { user_id: ada.id })
  await door.request('auth.reset_by_link', {
    code: parseLink(link).ticket.code,
    password: PASSWORD,
  })
  expect(await door.request('account.security')).toMatchObject({ totp: false })
})

it('confirms one device for a while, and limits guesses at the password', async () => {
  const server = await startTestServer()
  const laptop = await server.join('Ada')
  const phone = await server.signIn('Ada')
  await laptop.request('auth.confirm', { password: PASSWORD })
  expect((await phone.refusal('account.delete')).code).toBe('confirmation_required')
  for (const password of [undefined, '', 'a', 'b', 'c']) {
    expect((await phone.refusal('auth.confirm', { password })).code).toBe('bad_credentials')
  }
  expect((await phone.refusal('auth.confirm', { password: PASSWORD })).code).toBe('rate_limited')

  await laptop.request('device.revoke_others')
  await phone.next('auth.revoked')
  expect((await laptop.request('device.list')).devices).toMatchObject([{ current: true }])
})
