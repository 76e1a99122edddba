import { join } from 'node:path'
import { ROOT } from '../support/app'
import { expect, test } from '../support/fixtures'

test('takes the README’s screenshot', async ({ launch }) => {
  const [host, guest] = await Promise.all([launch('Host'), launch('Guest')])
  await host.host('Demo Parlor')
  await guest.join(await host.inviteLink())
  for (const name of ['books', 'weekend-plans']) {
    await host.button('New channel').click()
    await host.field('Channel name').fill(name)
    await host.button('Create channel').click()
    await expect(host.field(`Message #${name}`)).toBeVisible()
  }
  await host.button('New channel').click()
  await host.field('Channel name').fill('Lounge')
  await host.page.getByRole('radio', { name: 'Voice' }).check()
  await host.button('Create channel').click()
  await host.button('general').click()

  await host.say('This server runs on my laptop. It took one click.')
  await guest.say('And I only pasted your link.')
  await guest.say('What happens when you close the lid?')
  await host.say('You can still read and write. It all goes out, in order, when I am back.')
  await guest.say('Good. See you in the lounge.')
  for (const app of [guest, host]) {
    await app.button('Join Lounge').click()
    await expect(app.call).toHaveAttribute('data-state', 'live')
  }
  await host.focus()
  await host.button('general').click()
  await expect(host.call.locator('[data-route]')).toBeVisible()
  await host.page.mouse.move(600, 20)
  await host.page.screenshot({ path: join(ROOT, 'docs', 'screenshot.png') })
})
