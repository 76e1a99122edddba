import { execFileSync } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { pick, property, save, send, told, tray, write } from './support/attaching'
import { expectAccessible } from './support/axe'
import { expect, needs, test } from './support/fixtures'
import { synthesise } from './support/speech'

test('a voice message, a long sound and a film play and can be sought in @realtime', async ({
  pair,
  folder,
}) => {
  needs('espeak-ng', 'sox')
  const at = (name) => join(folder, name)
  const speech = synthesise(at('speech.wav'), 'Shall we meet at the library on Thursday', 'en')
  const { ann, bo } = await pair({ microphone: speech.file }, { microphone: false })

  await test.step('a missing microphone is explained, and a cancelled recording lets go', async () => {
    await bo.button('Record a voice message').click()
    await told(bo, 'No microphone was found.')
    await ann.watchMicrophone()
    await ann.button('Record a voice message').click()
    await expect(ann.page.getByRole('timer')).toBeVisible()
    await ann.page.keyboard.press('Escape')
    await ann.expectMicrophoneReleased()
    await expect(tray(ann)).toHaveCount(0)
  })

  await test.step('what Ann says, Bo hears', async () => {
    await ann.button('Record a voice message').click()
    await expect(ann.page.getByRole('meter')).not.toHaveAttribute('aria-valuenow', '0')
    await expect(ann.page.getByRole('timer')).toHaveText(/0:0[3-9]/)
    await ann.button('Stop recording').click()
    await ann.expectMicrophoneReleased()
    await send(ann, 'Listen')

    const player = bo.timeline.getByRole('group', { name: 'Voice message' })
    await expect(player).toContainText(/0:(0[3-9]|1\d)/)
    const audio = player.locator('audio')
    expect(await property(audio, 'readyState')()).toBe(0)
    await player.getByRole('slider').fill('2')
    await audio.evaluate((one) => (one.ontimeupdate = () => (window.began ||= one.currentTime)))
    await bo.button('Play Voice message').click()
    await expect.poll(property(audio, 'currentTime')).toBeGreaterThan(2.1)
    expect(await bo.page.evaluate(() => window.began)).toBeGreaterThan(1.5)

    const bytes = [...readFileSync(await save(bo, 'Voice message', at('voice.webm')))]
    const peak = await bo.page.evaluate(async (content) => {
      const context = new OfflineAudioContext(1, 1, 48_000)
      const sound = await context.decodeAudioData(Uint8Array.from(content).buffer)
      return sound.getChannelData(0).reduce((most, sample) => Math.max(most, sample), 0)
    }, bytes)
    expect(peak).toBeGreaterThan(0.05)
  })

  await test.step('leaving the conversation stops a recording, and keeps it there', async () => {
    await ann.button('Record a voice message').click()
    await expect(ann.page.getByRole('timer')).toHaveText(/0:0[1-9]/)
    await ann.openDirect('Bo')
    await ann.expectMicrophoneReleased()
    await expect(tray(ann)).toHaveCount(0)
    await ann.page.getByRole('navigation').getByText('general').click()
    await expectAccessible(ann)
    await ann.button('Remove Voice message').click()
  })

  await test.step('Send ends a recording and sends it; a denied microphone is explained', async () => {
    await ann.button('Record a voice message').click()
    await expect(ann.page.getByRole('timer')).toHaveText(/0:0[1-9]/)
    await ann.page.getByRole('button', { name: /^Send/ }).click()
    await expect(bo.timeline.getByRole('group', { name: 'Voice message' })).toHaveCount(2)
    await ann.expectMicrophoneReleased()
    await ann.electron.evaluate(({ session }) =>
      session.defaultSession.setPermissionRequestHandler((_page, _what, answer) => answer(false)),
    )
    await ann.button('Record a voice message').click()
    await told(ann, 'not allowed to use the microphone')
  })

  await test.step('the end of a long sound plays without its middle being fetched', async () => {
    execFileSync('sox', ['-n', '-r', '48000', '-b', '16', at('talk.wav'), 'trim', '0', '300'])
    await pick(ann, at('talk.wav'))
    await send(ann, 'The talk')
    const player = bo.timeline.getByRole('group', { name: 'talk.wav' })
    await expect(player).toContainText('5:00')
    await bo.button('Play talk.wav').click()
    await expect.poll(property(player.locator('audio'), 'currentTime')).toBeGreaterThan(0)
    await player.getByRole('slider').fill('280')
    await expect(player).toContainText(/4:4[1-9] \/ 5:00/)
    const fetched = await player.locator('audio').evaluate(({ buffered }) => buffered.length)
    expect(fetched).toBeGreaterThan(1)
  })

  await test.step('a film shows its first frame, and plays when asked', async () => {
    const film = await ann.page.evaluate(async () => {
      const canvas = Object.assign(document.createElement('canvas'), { width: 480, height: 270 })
      const context = Object.assign(canvas.getContext('2d'), { fillStyle: 'orange' })
      const painting = setInterval(() => context.fillRect(0, 0, 480, 270), 30)
      const recorder = new MediaRecorder(canvas.captureStream(), { mimeType: 'video/webm' })
      const parts = []
      await new Promise((resolve) => {
        recorder.ondataavailable = ({ data }) => data.size && parts.push(data) > 3 && resolve()
        recorder.start(200)
      })
      recorder.stop()
      clearInterval(painting)
      return [...new Uint8Array(await new Blob(parts).arrayBuffer())]
    })
    await pick(ann, write(at('clip.webm'), Buffer.from(film)))
    await send(ann, 'The clip')
    const poster = bo.button('Play clip.webm').locator('img')
    await expect.poll(property(poster, 'naturalWidth')).toBe(480)
    await expect(bo.page.locator('video')).toHaveCount(0)
    await expectAccessible(bo)
    await bo.button('Play clip.webm').click()
    await expect.poll(property(bo.page.locator('video'), 'currentTime')).toBeGreaterThan(0.1)
    await expect(bo.button('Play talk.wav')).toBeVisible()
  })
})
