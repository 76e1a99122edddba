import { formatMessageLink } from '../../protocol/text/message-link'
import { expectAccessible } from './support/axe'
import { expect, test } from './support/fixtures'

/** Checks the screen once `landmark` shows that it has arrived. */
async function check(app, landmark) {
  await expect(landmark).toBeVisible()
  // Softly, so that one run lists the faults of every screen.
  await expect.soft(expectAccessible(app)).resolves.toBeUndefined()
}

const heading = (app, name) => app.page.getByRole('heading', { name })
const accountOf = (app) =>
  app.page.evaluate(async () => (await window.parlor.send('app.load', {})).value.accounts[0])

test('joining, hosting and calling are accessible in both themes', async ({ launch }) => {
  const [ann, bo] = await Promise.all([launch('Ann'), launch('Bo')])

  await test.step('welcome', async () => {
    await check(ann, heading(ann, 'Come on in'))
    await ann.button('Host a server').click()
    await bo.openLink('not a link')
    await Promise.all([
      check(ann, heading(ann, 'Your server is ready')),
      check(bo, bo.page.getByRole('alert').filter({ hasText: /\w/ })),
    ])
    await ann.field('Server name').fill('Book Club')
    await ann.fillAccount()
    await expect(ann.composer).toBeVisible()
  })

  const link = await ann.inviteLink()

  const joining = async () => {
    await bo.field('Invite link').fill(link)
    await bo.button('Continue').click()
    await check(bo, heading(bo, 'Join Book Club'))
    await bo.button('I already have an account').click()
    await check(bo, heading(bo, 'Sign in to Book Club'))
    await bo.button('I forgot my password').click()
    await check(bo, heading(bo, 'Reset your password'))
    await bo.button('Back').click()
    await bo.button('I am new here').click()
    await bo.fillAccount()
    await expect(bo.composer).toBeVisible()
    await bo.menu('Add a Server…')
    await bo.openLink(link)
    await check(bo, heading(bo, 'You are already in Book Club'))
    await bo.button('Open server').click()
  }
  const inviting = async () => {
    await ann.menu('Invite People…')
    await ann.page.getByText('Set an expiry or a limit').click()
    await ann.page.getByText('Active links (1)').click()
    await check(ann, ann.button('Revoke'))
    await ann.page.keyboard.press('Escape')
    await ann.menu('Check for Updates…')
    await check(ann, ann.page.getByText('Updates are not configured').first())
    await ann.page.keyboard.press('Escape')
  }
  await Promise.all([test.step('joining', joining), test.step('invites and updates', inviting)])

  await test.step('server settings, and a reset link', async () => {
    await ann.button('Book Club: server menu').click()
    await ann.page.getByRole('menuitem', { name: 'Server settings' }).click()
    await check(ann, ann.field('Server name'))
    await ann.page.getByRole('tab', { name: 'Mail' }).click()
    await check(ann, ann.field('SMTP server'))
    await ann.page.getByRole('tab', { name: 'Members' }).click()
    await check(ann, ann.button('Make a reset link for Bo'))
    await ann.button('Make a reset link for Bo').click()
    await bo.menu('Add a Server…')
    await bo.openLink(await ann.field('Reset link').inputValue())
    await Promise.all([check(ann, ann.field('Reset link')), check(bo, bo.field('New password'))])
    await ann.page.keyboard.press('Escape')
    await expect(ann.field('Reset link')).toBeHidden()
    await ann.page.keyboard.press('Escape')
  })

  await test.step('a message link in the Join screen opens its message', async () => {
    await ann.say('Chapter three.')
    const { server, channels } = await accountOf(bo)
    await bo.button('Back').click()
    await bo.openLink(
      formatMessageLink({ server_id: server.id, channel_id: Object.keys(channels)[0], seq: 1 }),
    )
    await expect(bo.field('Invite link')).toBeHidden()
    await expect(bo.message('Chapter three.')).toBeVisible()
  })

  await test.step('a call, which do not disturb silences but still shows', async () => {
    await ann.openDirect('Bo')
    await ann.button('Call Bo').click()
    await expect.poll(() => bo.ringtonePlays()).toBe(true)
    await bo.page.evaluate(
      (account_id) =>
        window.parlor.send('account.request', {
          account_id,
          method: 'profile.update',
          params: { availability: 'dnd' },
        }),
      (await accountOf(bo)).id,
    )
    await expect.poll(() => bo.ringtonePlays()).toBe(false)
    await Promise.all([check(ann, ann.call), check(bo, bo.button('Accept'))])
    await bo.button('Accept').click()
    await expect(bo.call).toHaveAttribute('data-state', 'live')
    await bo.button('Mute', bo.call).click()
    await check(bo, bo.button('Unmute', bo.call))
    await bo.button('Hang up').click()
    await check(ann, ann.message('Outgoing call'))
  })

  await test.step('hosting, and being offline', async () => {
    await ann.menu('Hosting…')
    await bo.menu('Hosting…')
    await Promise.all([
      check(ann, ann.button('Stop server')),
      check(bo, bo.page.getByText('You are not hosting')),
    ])
    await bo.page.keyboard.press('Escape')
    await ann.button('Stop server').click()
    await check(ann, ann.page.getByRole('alertdialog'))
    await ann.button('Stop').click()
    await Promise.all([
      check(ann, ann.button('Start server')),
      check(bo, bo.page.getByText('Offline.')),
    ])
  })
})
