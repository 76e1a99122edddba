import { expectAccessible } from './support/axe'
import { expect, test } from './support/fixtures'

const stage = (app) => app.page.getByRole('region', { name: 'People in the call' })
const tile = (app, name) => stage(app).getByRole('listitem').filter({ hasText: name })
const all = (apps, check) => Promise.all(apps.map(check))
const live = (app) => expect(app.call).toHaveAttribute('data-state', 'live')

/** How many of the voices that the page plays have a sound in them within two seconds. */
function voicesHeard({ page }) {
  return page.evaluate(async () => {
    const until = performance.now() + 2000
    const sounds = async ({ srcObject, paused }) => {
      const [track] = srcObject.getAudioTracks()
      const reader = new MediaStreamTrackProcessor({
        track,
        maxBufferSize: 500,
      }).readable.getReader()
      const timer = setTimeout(() => reader.cancel(), until - performance.now())
      for (let part = await reader.read(); part.value; part = await reader.read()) {
        const samples = new Float32Array(part.value.numberOfFrames)
        part.value.copyTo(samples, { planeIndex: 0, format: 'f32-planar' })
        part.value.close()
        if (paused || !samples.some((sample) => sample > 0.01)) continue
        clearTimeout(timer)
        await reader.cancel()
        return true
      }
      return false
    }
    const speakers = [...document.querySelectorAll('audio[data-remote-voice]')]
    return (await Promise.all(speakers.map(sounds))).filter(Boolean).length
  })
}

const hears = (count) => (app) => expect.poll(() => voicesHeard(app)).toBe(count)

async function expectFrames(app, label) {
  const frames = () =>
    app.page.getByLabel(label).evaluate((video) => video.getVideoPlaybackQuality().totalVideoFrames)
  await expect.poll(frames).toBeGreaterThan(1)
}

/** Kills the server, and holds its successor still until the result is called. */
async function killServer(host) {
  const killed = await host.serverPid()
  process.kill(killed, 'SIGKILL')
  let next
  await expect
    .poll(async () => (next = await host.serverPid()) ?? killed, { intervals: [20] })
    .not.toBe(killed)
  process.kill(next, 'SIGSTOP')
  return () => process.kill(next, 'SIGCONT')
}

test('a group talks and shows pictures, and calls outlast the server @realtime', async ({
  pair,
  launch,
}) => {
  const [{ ann, bo, link }, cy] = await Promise.all([pair(), launch('Cy')])
  const everyone = [ann, bo, cy]
  await cy.join(link)
  await all(everyone, async (app) => {
    await app.watchMicrophone()
    // Noise suppression takes the test microphone's beep for noise.
    await app.page.evaluate(() =>
      window.parlor.send('settings.update', { noise_suppression: 'off', echo_cancellation: false }),
    )
  })
  await bo.window('setContentSize', 800, 560)

  await test.step('one accepts, and one declines and joins later', async () => {
    await ann.menu('New Group…')
    for (const name of ['Bo', 'Cy']) await ann.page.getByRole('checkbox', { name }).check()
    await ann.field('Group name').fill('Picnic')
    await ann.button('Create group').click()
    await ann.button('Call Picnic').click()
    await expect(bo.page.getByText('Ann is calling on Book Club')).toBeVisible()
    await expect.poll(() => bo.ringtonePlays()).toBe(true)
    await expect(tile(ann, 'Cy')).toContainText('Ringing…')
    await cy.button('Decline').click()
    await expect(tile(ann, 'Cy')).toBeHidden()
    await bo.button('Accept').click()
    await cy.page.getByRole('button', { name: /^Picnic/ }).click()
    await cy.button('Join call').click()
    await all(everyone, hears(2))
    await cy.button('Mute').click()
    await expect(tile(bo, 'Cy').getByRole('img', { name: 'Muted' })).toBeVisible()
    await cy.button('Unmute').click()
  })

  await test.step('the quality indicator has figures', async () => {
    await bo.call.locator('[data-route="direct"]').click()
    const figures = bo.page.getByRole('dialog', { name: 'Connection quality' })
    await expect(figures).toContainText(
      /Round trip\s*\d+ ms\s*Packet loss\s*[\d.]+%\s*Route\s*Direct/,
    )
    await expectAccessible(bo)
    await bo.page.keyboard.press('Escape')
  })

  await test.step('a camera and a screen arrive together', async () => {
    await ann.button('Turn camera on').click()
    await all([bo, cy], (app) => expectFrames(app, 'Ann’s camera'))
    await ann.button('Share screen').click()
    await ann.page.locator('[data-source=screen]').first().click()
    await all([bo, cy], (app) => expectFrames(app, 'Ann’s screen'))
    await expect(bo.page.getByLabel('Ann’s camera')).toBeVisible()
    await ann.button('Turn camera off').click()
    await expect(bo.page.getByLabel('Ann’s camera')).toBeHidden()
    await expectAccessible(bo)
    await bo.button('Full screen').click()
    await expect(bo.button('Leave full screen')).toBeVisible()
    await ann.button('Stop sharing').click()
    await expect(bo.page.getByLabel('Ann’s screen')).toBeHidden()
    await expect.poll(() => bo.window('isFullScreen')).toBe(false)
  })

  await test.step('the group is heard while the server is away', async () => {
    const revive = await killServer(ann)
    try {
      await expect(bo.call).toContainText('the call goes on')
      await all(everyone, hears(2))
    } finally {
      revive()
    }
    await all(everyone, (app) => expect(app.call).not.toContainText('out of reach'))
    await cy.button('Hang up').click()
    await expect(tile(ann, 'Cy')).toBeHidden()
    await all([ann, bo], hears(1))
    await all([ann, bo], (app) => app.button('Hang up').click())
    await all(everyone, (app) => app.expectMicrophoneReleased())
    await expect(cy.message('Group call').first()).toBeVisible()
    await cy.quit()
  })

  const two = [ann, bo]
  await test.step('a direct call is untouched by a restart of the server', async () => {
    await ann.openDirect('Bo')
    await ann.button('Call Bo').click()
    await bo.button('Accept').click()
    await all(two, live)
    const stream = () => bo.page.locator('[data-remote-voice]').evaluate((one) => one.srcObject.id)
    const before = await stream()
    const revive = await killServer(ann)
    try {
      await expect(bo.call).toContainText('the call goes on')
      await all(two, hears(1))
      await bo.button('Turn camera on').click()
      await expectFrames(ann, 'Bo’s camera')
    } finally {
      revive()
    }
    await all(two, (app) => expect(app.call).not.toContainText('out of reach'))
    await all(two, hears(1))
    expect(await stream()).toBe(before)

    await bo.electron.evaluate(({ powerMonitor }) => powerMonitor.emit('resume'))
    await expect.poll(stream).not.toBe(before)
    await all(two, hears(1))
    await expectFrames(ann, 'Bo’s camera')
  })

  await test.step('hanging up needs no server either', async () => {
    const server = await ann.serverPid()
    process.kill(server, 'SIGSTOP')
    try {
      await bo.button('Hang up').click()
      await expect(ann.page.getByText('Call ended.')).toBeVisible()
      await all(two, (app) => app.expectMicrophoneReleased())
    } finally {
      process.kill(server, 'SIGCONT')
    }
    await expect(ann.message('Outgoing call')).toContainText('lasted')
  })
})
