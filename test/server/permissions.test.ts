import { expect, it } from 'vitest'
import { methods } from '../../protocol/contract'
import { Dispatcher } from '../../server/dispatch/dispatcher'
import { handlers } from '../../server/features'
import { startTestServer } from '../support/server'

const PUBLIC = [
  'ping',
  'auth.register',
  'auth.verify',
  'auth.resend',
  'auth.login',
  'auth.resume',
  'auth.forgot',
  'auth.reset_by_mail',
  'auth.reset_by_link',
  'auth.guest',
  'auth.token',
  'oidc.start',
  'oidc.return',
  'oidc.finish',
  'invite.check',
  'directory.list',
  'directory.report',
  'directory.withdraw',
]

it('refuses a stranger every method that is not listed as public', async () => {
  const stranger = await (await startTestServer()).connect()
  const open: string[] = []
  for (const name of Object.keys(methods)) {
    const { payload } = await stranger.ask(name, {})
    if ((payload as { code?: string }).code !== 'unauthenticated') open.push(name)
  }
  expect(open.sort()).toEqual([...PUBLIC].sort())
})

it('keeps running the server to its owner, and inviting to admins', async () => {
  const server = await startTestServer()
  const [admin, member] = [await server.join('Ada', 'admin'), await server.join('Bo')]
  const params = { user_id: member.id, invite_id: 'any', smtp: null }
  const ownerOnly = ['server.update', 'mail.settings', 'mail.configure', 'auth.reset_link']
  for (const name of ownerOnly) expect((await admin.refusal(name, params)).code).toBe('forbidden')
  for (const name of [...ownerOnly, 'invite.create', 'invite.list', 'invite.revoke']) {
    expect((await member.refusal(name, params)).code).toBe('forbidden')
  }
})

it('does not start while a method lacks a handler', async () => {
  const { services } = (await startTestServer()).running
  const incomplete = handlers.filter(({ name }) => name !== 'dm.open')
  expect(() => new Dispatcher(services, incomplete)).toThrow('dm.open')
})
