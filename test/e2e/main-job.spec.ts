import { join } from 'node:path'
import { expect, needs, test } from './support/fixtures'
import { likeness, listen, synthesise } from './support/speech'

test('one hosts, another joins by the link over TLS, and they chat and talk @realtime', async ({
  pair,
  folder,
}) => {
  needs('espeak-ng', 'sox')
  const annSays = synthesise(
    join(folder, 'ann.wav'),
    'Good evening. Is anyone, by any chance, bringing cake? Yes! Then I shall make tea.',
    'en+f3',
  )
  const boSays = synthesise(
    join(folder, 'bo.wav'),
    'No. Wait. Unfortunately the neighbourhood bakery was closed all afternoon, so: bread.',
    'en+m3',
  )
  const { ann, bo, link } = await pair({ microphone: annSays.file }, { microphone: boSays.file })
  expect(link).toMatch(/^parlor:\/\/[\d.]+:\d+\/join\/[\w-]+\?pin=[\w-]{43}$/)
  expect(new URL(link).hostname).toBe(process.env.PARLOR_TEST_ADDRESS)

  await ann.say('Welcome, Bo! <b>Not bold</b> & مرحبا 你好 🎉')
  await expect(bo.message('Welcome, Bo! <b>Not bold</b> & مرحبا 你好 🎉')).toBeVisible()
  await bo.say('Glad to be here.')
  await expect(ann.message('Glad to be here.')).toBeVisible()
  await expect(bo.message('Glad to be here.')).toHaveAttribute('data-status', 'sent')

  await Promise.all([ann.watchMicrophone(), bo.watchMicrophone()])
  await ann.openDirect('Bo')
  await ann.button('Call Bo').click()
  await expect.poll(() => bo.ringtonePlays()).toBe(true)
  await bo.button('Accept').click()
  for (const app of [ann, bo]) await expect(app.call).toHaveAttribute('data-state', 'live')
  expect(await bo.ringtonePlays()).toBe(false)

  // The first seconds of a call are spent settling its jitter buffer and its gain.
  const hears = (listener, other, own) =>
    expect(async () => {
      const heard = await listen(listener.page, 4)
      const [found, echo] = [likeness(heard, other), likeness(heard, own)]
      expect(found).toBeGreaterThan(0.7)
      expect(echo).toBeLessThan(found - 0.15)
    }).toPass({ timeout: 30_000 })
  await Promise.all([hears(ann, boSays, annSays), hears(bo, annSays, boSays)])
  await expect(ann.call).toContainText(/\d:\d\d/)

  const loudest = async () => Math.max(...(await listen(bo.page, 2)))
  await ann.button('Mute').click()
  await expect.poll(loudest).toBeLessThan(0.002)
  await ann.button('Unmute').click()
  await expect.poll(loudest).toBeGreaterThan(0.02)

  await bo.button('Hang up').click()
  for (const app of [ann, bo]) {
    await expect(app.call).toBeHidden()
    await app.expectMicrophoneReleased()
  }
  await expect(ann.timeline).toContainText('Outgoing call')
})
