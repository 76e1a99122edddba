import { once } from 'node:events'
import { join } from 'node:path'
import { WebSocket } from 'ws'
import { expectAccessible } from './support/axe'
import { serve } from './support/bot'
import { expect, test } from './support/fixtures'

test('the owner opens a channel to a gateway, and talks with its guest', async ({
  launch,
  folder,
}, info) => {
  const [server, ann] = await Promise.all([
    serve(join(folder, 'server'), '--gateway', 'room=0'),
    launch('Ann'),
  ])
  const named = (role, name) => ann.page.getByRole(role, { name, exact: true })
  try {
    await ann.join(server.link)
    await ann.button('Book Club: server menu').click()
    await named('menuitem', 'Server settings').click()
    await named('tab', 'Gateways').click()
    await expect(ann.page.getByText('No channel is open')).toBeVisible()
    await named('checkbox', 'general').click()
    await expect(named('checkbox', 'general')).toBeChecked()
    await expectAccessible(ann)
    await ann.field('Address for room').scrollIntoViewIfNeeded()
    await ann.page.screenshot({ path: info.outputPath('gateways.png'), animations: 'disabled' })

    const guest = new WebSocket(await ann.field('Address for room').inputValue())
    const heard = []
    guest.on('message', (data) => heard.push(JSON.parse(String(data)).content))
    await once(guest, 'open')
    guest.send('robin')
    guest.send('Hello from a terminal')
    await ann.button('Close').last().click()
    await expect(ann.page.getByRole('log').getByText('Hello from a terminal')).toBeVisible()
    await ann.composer.fill('Welcome')
    await ann.composer.press('Enter')
    await expect.poll(() => heard).toContain('Welcome')
  } finally {
    await server.stop()
  }
})
