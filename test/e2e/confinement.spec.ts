import { once } from 'node:events'
import { createServer } from 'node:http'
import { expect, test } from './support/fixtures'

test('the page has no Node, no network, no way out and no screen unasked', async ({ launch }) => {
  const ann = await launch('Ann')
  await ann.host()
  const { page } = ann
  const hits = []
  const bait = createServer((request, response) => (hits.push(request.url), response.end()))
  await once(bait.listen(0, '127.0.0.1').unref(), 'listening')
  const url = `http://127.0.0.1:${bait.address().port}/`
  await ann.electron.evaluate(({ shell }) => {
    globalThis.opened = []
    shell.openExternal = async (link) => void globalThis.opened.push(link)
  })

  await test.step('it is sandboxed and isolated', async () => {
    expect(
      await page.evaluate(() => [typeof require, typeof process, Object.keys(parlor)]),
    ).toEqual(['undefined', 'undefined', ['send', 'listen']])
    const preferences = await ann.electron.evaluate(({ BrowserWindow }) =>
      BrowserWindow.getAllWindows()[0].webContents.getLastWebPreferences(),
    )
    expect(preferences).toMatchObject({ sandbox: true, contextIsolation: true })
  })

  await test.step('it runs no inline script and reaches no server', async () => {
    const outcomes = await page.evaluate(async (target) => {
      const script = Object.assign(document.createElement('script'), { text: 'window.ran = true' })
      document.body.append(script)
      const image = Object.assign(new Image(), { src: target })
      const tries = await Promise.allSettled([fetch(target, { mode: 'no-cors' }), image.decode()])
      return [window.ran ?? false, ...tries.map(({ status }) => status)]
    }, url)
    expect(outcomes).toEqual([false, 'rejected', 'rejected'])
  })

  await test.step('its commands are validated', async () => {
    const refusal = (name, params) =>
      page.evaluate(async (call) => (await parlor.send(...call)).failure?.code, [name, params])
    const account_id = await page.evaluate(
      async () => (await parlor.send('app.load', {})).value.accounts[0].id,
    )
    expect(await refusal('constructor', {})).toBe('unknown_method')
    expect(await refusal('settings.update', { theme: 'plaid' })).toBe('invalid_request')
    const request = (method, params) => refusal('account.request', { account_id, method, params })
    expect(await request('auth.login', { login: 'a', password: 'b' })).toBe('invalid_request')
    expect(await request('channel.create', { name: 7 })).toBe('invalid_request')
  })

  await test.step('it is given the microphone and the camera, and nothing else', async () => {
    const outcomes = await page.evaluate(async () => {
      const ask = (what) =>
        navigator.mediaDevices.getUserMedia(what).then(
          () => 'granted',
          (error) => error.name,
        )
      return [
        await ask({ audio: true }),
        await ask({ video: true }),
        await ask({ video: { mandatory: { chromeMediaSource: 'desktop' } } }),
        await navigator.mediaDevices.getDisplayMedia().catch((error) => error.name),
        await Notification.requestPermission(),
      ]
    })
    expect(outcomes).toEqual(['granted', 'granted', 'NotAllowedError', 'NotAllowedError', 'denied'])
  })

  await test.step('only web and mail links open, and only outside', async () => {
    await ann.say(`Have a look at ${url}page`)
    await ann.timeline.getByRole('link').click()
    await page.evaluate((target) => {
      for (const link of ['file:///tmp/', 'smb://127.0.0.1/share', 'mailto:bo@example.org'])
        open(link)
      location.href = target
    }, url)
    await expect
      .poll(() => ann.electron.evaluate(() => globalThis.opened))
      .toEqual([`${url}page`, 'mailto:bo@example.org'])
    const pages = await ann.electron.evaluate(({ webContents }) =>
      webContents.getAllWebContents().map((contents) => contents.getURL()),
    )
    expect(pages).toEqual(['app://parlor/'])
  })
  expect(hits).toEqual([])
})
