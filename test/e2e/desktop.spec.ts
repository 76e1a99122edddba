import { execFileSync, spawn } from 'node:child_process'
import { once } from 'node:events'
import { existsSync, readFileSync, statSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { test } from './support/desktop'
import { expect } from './support/fixtures'

const visible = (app) => expect.poll(() => app.window('isVisible'))

async function startAgain(app, ...words) {
  const { executablePath, args, env } = app.command
  const [code] = await once(spawn(executablePath, [...args, ...words], { env }), 'exit')
  expect(code).toBe(0)
}

test('a hidden app notifies, opens the chat on a click, and rings', async ({
  notifications,
  pair,
}) => {
  const { ann, bo } = await pair()
  await ann.openDirect('Bo')
  await bo.window('close')
  await expect.poll(notifications.sent).toMatchObject([{ title: 'Parlor is still running' }])
  notifications.dismiss()

  await ann.say('<b>Tea</b> & cake?')
  await expect
    .poll(notifications.sent)
    .toContainEqual({ title: 'Ann', body: '&lt;b&gt;Tea&lt;/b&gt; &amp; cake?' })
  await expect.poll(() => bo.badge()).toBe(1)
  await expect.poll(notifications.shown).toBe(1)
  notifications.click()
  await visible(bo).toBe(true)
  await expect(bo.field('Message Ann')).toBeVisible()
  await expect.poll(() => bo.badge()).toBe(0)

  await ann.say('You are looking at this one.')
  await expect(bo.message('You are looking at this one.')).toBeVisible()

  await bo.window('close')
  await ann.button('Call Bo').click()
  await expect.poll(() => notifications.sent().at(-1).title).toBe('Ann is calling')
  expect(notifications.sent()).toHaveLength(3)
  await expect.poll(() => bo.ringtonePlays()).toBe(true)
  await ann.button('Hang up').click()
  await expect
    .poll(() => notifications.sent().at(-1))
    .toEqual({ title: 'Ann', body: 'Missed call' })
  await expect.poll(notifications.shown).toBe(1)
  notifications.dismiss()

  await ann.button('Call Bo').click()
  await expect.poll(notifications.shown).toBe(1)
  notifications.click()
  await visible(bo).toBe(true)
  await bo.button('Accept').click()
  await expect(ann.call).toHaveAttribute('data-state', 'live')
})

test('the tray shows unread messages, brings the window back, and quits', async ({
  tray,
  launch,
}) => {
  const ann = await launch('Ann')
  await ann.host()
  const link = await ann.inviteLink()
  await ann.window('close')
  await visible(ann).toBe(false)
  await expect.poll(tray.icons).toHaveLength(1)
  const quiet = tray.picture()

  // Hosting goes on while the window is closed.
  const bo = await launch('Bo')
  await bo.join(link)
  await bo.say('Anyone home?')
  await expect(bo.message('Anyone home?')).toHaveAttribute('data-status', 'sent')
  await bo.quit()
  await expect.poll(() => ann.badge()).toBe(1)
  await expect.poll(tray.icons).toHaveLength(1)
  await expect.poll(tray.picture).not.toBe(quiet)

  await tray.click('1')
  await visible(ann).toBe(true)
  await expect.poll(() => ann.badge()).toBe(0)

  const exited = once(ann.process, 'exit')
  await tray.openMenu()
  execFileSync('xdotool', ['key', 'Up', 'Return'])
  expect(await exited).toEqual([0, null])
})

test('with no tray, starting it again brings back the one window, and a link asks first', async ({
  launch,
}) => {
  const ann = await launch('Ann')
  await visible(ann).toBe(true)
  await ann.window('close')
  await visible(ann).toBe(false)
  await startAgain(ann)
  await visible(ann).toBe(true)

  await startAgain(ann, 'parlor://127.0.0.1:9/join/abc?plain=1')
  await expect(ann.field('Invite link')).toHaveValue('parlor://127.0.0.1:9/join/abc?plain=1')
  await expect(ann.page.getByText('No server is running')).toBeHidden()
  await ann.button('Continue').click()
  await expect(ann.page.getByText('No server is running at 127.0.0.1:9.')).toBeVisible()
})

test('settings and the window’s place are kept, and start at login can be switched', async ({
  launch,
}) => {
  const ann = await launch('Ann')
  await ann.host()
  const autostart = join(ann.home, 'autostart', 'parlor.desktop')
  const dark = () => ann.page.evaluate(() => matchMedia('(prefers-color-scheme: dark)').matches)
  const atLogin = () => ann.page.getByRole('switch', { name: 'Start at login' })
  await ann.menu('Settings…')
  await ann.page.getByRole('radio', { name: 'Dark' }).check()
  await atLogin().click()
  await expect.poll(() => existsSync(autostart)).toBe(true)
  expect(readFileSync(autostart, 'utf8')).toMatch(/^Exec=.*"--hidden"$/m)
  const place = { x: 210, y: 130, width: 900, height: 640 }
  await ann.window('setBounds', place)
  // The window reports the place it asked for before the window manager has added its frame.
  // It is saved only once it has stopped moving.
  const saved = () => JSON.parse(readFileSync(join(ann.data, 'settings.json'), 'utf8')).window
  await expect.poll(saved).toMatchObject({ bounds: { width: 900, height: 640 } })
  const before = await ann.window('getBounds')
  await ann.quit()

  await ann.start()
  await visible(ann).toBe(true)
  await expect.poll(() => ann.window('getBounds')).toEqual(before)
  await expect.poll(dark).toBe(true)
  await ann.menu('Settings…')
  await atLogin().click()
  await expect.poll(() => existsSync(autostart)).toBe(false)
})

test('without a keyring the token is in a private file, and losing it wipes nothing', async ({
  launch,
}) => {
  const ann = await launch('Ann')
  await ann.host()
  await ann.say('Still here afterwards.')
  await expect(ann.message('Still here afterwards.')).toHaveAttribute('data-status', 'sent')
  await ann.menu('Settings…')
  await ann.page.getByRole('tab', { name: 'Devices' }).click()
  await expect(ann.page.getByRole('dialog')).toContainText(/keyring.*file/is)
  await ann.quit()

  const file = join(ann.data, 'tokens.json')
  expect(statSync(file).mode & 0o777).toBe(0o600)
  const [[id, { plain }]] = Object.entries(JSON.parse(readFileSync(file, 'utf8')))
  expect(ann.output).not.toContain(plain)
  writeFileSync(
    file,
    JSON.stringify({ [id]: { sealed: btoa('sealed by a keyring that is gone') } }),
  )

  await ann.start()
  await expect(ann.page.getByText('You are signed out.')).toBeVisible()
  await expect(ann.message('Still here afterwards.')).toBeVisible()
  await ann.button('Sign in').click()
  await ann.signIn('ann')
  await ann.say('Back again.')
  await expect(ann.message('Back again.')).toHaveAttribute('data-status', 'sent')
})
