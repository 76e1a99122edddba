import { once } from 'node:events'
import { readdirSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { SMTPServer } from 'smtp-server'
import { expect, test } from './support/fixtures'

const sidebar = (app) => app.page.getByRole('navigation', { name: 'Conversations' })
const channel = (app, name) =>
  sidebar(app).getByRole('button', { name: new RegExp(`^${name}(,|$)`) })

async function serverSettings(app, tab) {
  await app.button('Book Club: server menu').click()
  await app.page.getByRole('menuitem', { name: 'Server settings' }).click()
  await app.page.getByRole('tab', { name: tab }).click()
}

async function createChannel(app, name, kind) {
  await app.button('New channel').click()
  await app.field('Channel name').fill(name)
  await app.page.getByRole('radio', { name: kind }).check()
  await app.button('Create channel').click()
  await expect(app.field(`Message #${name}`)).toBeVisible()
}

async function signOut(app) {
  await app.menu('Settings…')
  await app.page.getByRole('tab', { name: 'Account' }).click()
  await app.button('Sign out').click()
  await app.button('Sign in').click()
}

test('channels are made, found, kept private, renamed, left and deleted', async ({ pair }) => {
  const { ann, bo } = await pair()
  await createChannel(ann, 'garden', 'Public')
  await ann.say('Tomatoes are in.')
  await createChannel(ann, 'surprise', 'Private')

  await bo.button('Browse channels').click()
  await expect(bo.page.getByRole('dialog')).not.toContainText('surprise')
  await bo.button('Join #garden').click()
  await expect(bo.message('Tomatoes are in.')).toBeVisible()
  await bo.button('Channel settings').click()
  await expect(bo.button('Delete channel')).toBeHidden()
  await bo.button('Leave channel').click()
  await expect(channel(bo, 'garden')).toBeHidden()

  await ann.button('Channel settings').click()
  await ann.button('Add Bo').click()
  await expect(channel(bo, 'surprise')).toBeVisible()
  await ann.field('Channel name').fill('party')
  await ann.field('Description').fill('Saturday at eight')
  await ann.button('Save').click()
  await channel(bo, 'party').click()
  await expect(bo.page.getByText('Saturday at eight').first()).toBeVisible()

  await ann.page.keyboard.press('Escape')
  await ann.button('Channel settings').click()
  await ann.button('Delete channel').click()
  await ann.button('Delete').click()
  await expect(channel(bo, 'party')).toBeHidden()
  await expect(bo.field('Message #general')).toBeVisible()
})

test('with mail set up, a code confirms an address and resets a password', async ({ launch }) => {
  const codes = []
  const smtp = new SMTPServer({
    disabledCommands: ['AUTH', 'STARTTLS'],
    disableReverseLookup: true,
    onData: async (stream, _session, done) => {
      const body = Buffer.concat(await stream.toArray())
        .toString()
        .split('\r\n\r\n')
        .slice(1)
        .join()
      codes.push(...(body.match(/\b\d{6,8}\b/) ?? []))
      done()
    },
  })
  await once(smtp.listen(0, '127.0.0.1').unref(), 'listening')

  const [ann, bo] = await Promise.all([launch('Ann'), launch('Bo')])
  await ann.host()
  const link = await ann.inviteLink()
  await serverSettings(ann, 'Mail')
  await ann.field('SMTP server').fill('127.0.0.1')
  await ann.field('Sender address').fill('parlor@example.org')
  await ann.field('Port').fill(String(smtp.server.address().port))
  await ann.page.getByLabel('Encryption').selectOption('none')
  await ann.button('Test and save').click()
  await expect(ann.page.getByText('A test mail went to')).toBeVisible()

  await bo.openLink(link)
  await bo.fillAccount()
  await bo.field('Code').fill('000')
  await bo.button('Verify').click()
  await expect(bo.field('Code')).toHaveAttribute('aria-invalid', 'true')
  await bo.field('Code').fill(codes.at(-1))
  await bo.button('Verify').click()
  await expect(bo.composer).toBeVisible()

  await signOut(bo)
  await bo.button('I forgot my password').click()
  await bo.field('Name or email').fill('bo')
  await bo.button('Mail me a code').click()
  await expect.poll(() => codes).toHaveLength(2)
  await bo.field('Code').fill(codes.at(-1))
  await bo.field('New password').fill('a wholly new password')
  await bo.button('Set password').click()
  await bo.say('I am back.')
  await expect(bo.message('I am back.')).toHaveAttribute('data-status', 'sent')
})

test('without mail, the owner hands out a reset link', async ({ pair }) => {
  const { ann, bo } = await pair()
  await serverSettings(ann, 'Members')
  await ann.button('Make a reset link for Bo').click()
  const link = await ann.field('Reset link').inputValue()

  await signOut(bo)
  await bo.signIn('Bo', 'not the password')
  await expect(bo.page.getByRole('alert').filter({ hasText: /password/ })).toBeVisible()
  await bo.button('I forgot my password').click()
  await bo.button('Paste a reset link').click()
  await bo.field('Invite link').fill(link)
  await bo.button('Continue').click()
  await bo.field('New password').fill('a wholly new password')
  await bo.button('Set password').click()
  await bo.say('I am back.')
  await expect(bo.message('I am back.')).toHaveAttribute('data-status', 'sent')
})

test('two servers sit side by side, and a changed certificate is refused', async ({ launch }) => {
  const [ann, bo] = await Promise.all([launch('Ann'), launch('Bo')])
  await ann.host()
  const link = await ann.inviteLink()
  // The usual port is Ann's by now, so this server has to find another.
  await bo.host('Chess Night')
  await bo.menu('Add a Server…')
  await bo.join(link)
  await expect(bo.button('Book Club: server menu')).toBeVisible()
  await bo.menu('Server 1')
  await expect(bo.button('Chess Night: server menu')).toBeVisible()
  await ann.say('Only on my server.')
  await expect(bo.button('Book Club, 1 unread')).toBeVisible()
  await expect(bo.message('Only on my server.')).toBeHidden()
  await bo.menu('Server 2')

  await ann.quit()
  const folder = join(ann.data, 'server')
  for (const name of readdirSync(folder)) if (name.endsWith('.pem')) rmSync(join(folder, name))
  await ann.start()
  await expect(bo.page.getByText('not the one in its invite link')).toBeVisible({ timeout: 30_000 })
  await bo.say('Held back until then.')

  await bo.button('Paste a new link').click()
  await bo.field('Invite link').fill(await ann.inviteLink())
  await bo.button('Continue').click()
  await bo.button('Trust the new certificate').click()
  await bo.signIn('Bo')
  await expect(ann.message('Held back until then.')).toBeVisible()
})
