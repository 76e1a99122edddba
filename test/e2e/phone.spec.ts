import { join } from 'node:path'
import { formatWebLink, parseLink } from '../../protocol/links'
import { expectAccessible } from './support/axe'
import { joinAsBot, serve } from './support/bot'
import { openBrowser } from './support/browser'
import { expect, needs, test } from './support/fixtures'

test('a phone’s browser shows one pane at a time, and goes back through them', async ({
  folder,
}) => {
  needs('desk')
  const server = await serve(join(folder, 'server'))
  const ann = await joinAsBot(server.link, 'Ann')
  const { invite } = await ann.request('invite.create', {})
  const ticket = { kind: 'join', code: invite.code }
  const link = formatWebLink({ ...parseLink(server.link), ticket })
  const bo = await openBrowser(link, { name: 'Bo', phone: true })
  const { page } = bo
  const list = page.getByRole('navigation', { name: 'Conversations' })
  const item = (name) => page.getByRole('menuitem', { name, exact: true })
  const back = () => page.evaluate(() => history.back())
  const expectDepth = (depth) =>
    expect.poll(() => page.evaluate(() => history.state?.depth ?? 0)).toBe(depth)

  try {
    await page.setViewportSize({ width: 360, height: 640 })
    await bo.fillAccount()

    await test.step('Enter makes a new line, and the button sends', async () => {
      await bo.composer.tap()
      await page.keyboard.type('Two\nlines')
      await expect(bo.composer).toHaveValue('Two\nlines')
      await bo.button('Send').tap()
      await expect(bo.message('lines')).toHaveAttribute('data-status', 'sent')
      await expect(bo.composer).toBeFocused()
      await bo.message('lines').tap()
      await expect(bo.button('Edit')).toBeVisible()
      await expectAccessible(bo)
    })

    await test.step('a long press offers reactions and actions', async () => {
      await ann.say('Welcome, Bo')
      const { x, y } = await bo.message('Welcome, Bo').getByText('Welcome').boundingBox()
      const fingers = await page.context().newCDPSession(page)
      const touchPoints = [{ x: x + 20, y: y + 8 }]
      await fingers.send('Input.dispatchTouchEvent', { type: 'touchStart', touchPoints })
      await expect(item('Report')).toBeInViewport({ ratio: 1 })
      await fingers.send('Input.dispatchTouchEvent', { type: 'touchEnd', touchPoints: [] })
      await expectAccessible(bo)
      await item('React with 👍').tap()
      await bo.button('Add another reaction').tap()
      await expect(page.getByRole('dialog')).toBeInViewport({ ratio: 1 })
      await page.getByRole('option', { name: 'grinning face', exact: true }).tap()
      await expect(bo.message('Welcome, Bo').getByRole('button', { pressed: true })).toHaveCount(2)
    })

    await test.step('Back closes a panel, the conversation, and a dialog', async () => {
      await bo.button('More').tap()
      await expect(item('Members')).toBeVisible()
      await page.touchscreen.tap(26, 26)
      await expect(item('Members')).toHaveCount(0)
      await bo.button('More').tap()
      await item('Members').tap()
      await expect(page.getByRole('complementary')).toBeVisible()
      await expectDepth(2)
      await back()
      await expect(bo.composer).toBeVisible()
      await back()
      await expect(list).toBeVisible()
      await expect(page.getByRole('navigation', { name: 'Servers' })).toHaveCount(0)
      await expectAccessible(bo)
      await bo.button('Settings').tap()
      await expectDepth(1)
      await expectAccessible(bo)
      await back()
      await expect(page.getByRole('dialog')).toHaveCount(0)
    })

    await test.step('a listener needs no microphone, and starts muted when let speak', async () => {
      const stage = { name: 'stage', voice: true, read_only: true }
      const { channel } = await ann.request('channel.create', stage)
      const user_id = (await ann.request('user.search', { query: 'Bo' })).users[0].id
      await ann.request('channel.invite', { channel_id: channel.id, user_id })
      await page.keyboard.press('Control+k')
      await page.getByRole('option', { name: /stage/ }).tap()
      await bo.button('Listen').tap()
      await expect(bo.call).toHaveAttribute('data-state', 'live')
      await expect(bo.button('Mute')).toHaveCount(0)
      await expect(page.getByRole('region', { name: 'People in the call' })).toContainText('Bo')
      await expectAccessible(bo)
      await ann.request('channel.update', { channel_id: channel.id, read_only: false })
      await expect(bo.button('Unmute')).toBeVisible()
      await bo.button('More call controls').tap()
      await expect(bo.button('Voice settings')).toBeInViewport({ ratio: 1 })
      await expectAccessible(bo)
      await bo.button('Hang up').tap()
    })
    expect(bo.errors).toEqual([])
  } finally {
    await bo.close()
    await server.stop()
  }
})
