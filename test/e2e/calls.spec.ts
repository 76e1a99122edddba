import { expect, test } from './support/fixtures'

async function ready(ann, bo) {
  await Promise.all([ann.openDirect('Bo'), bo.openDirect('Ann')])
  await Promise.all([ann.watchMicrophone(), bo.watchMicrophone()])
}

const live = (...apps) =>
  Promise.all(apps.map((app) => expect(app.call).toHaveAttribute('data-state', 'live')))

test('a call is declined, cancelled, and left to time out', async ({ pair }) => {
  const { ann, bo } = await pair()
  await ready(ann, bo)

  await ann.button('Call Bo').click()
  await bo.button('Decline').click()
  await expect(ann.page.getByText('Bo declined the call.')).toBeVisible()
  await ann.expectMicrophoneReleased()
  await expect(bo.message('Declined call')).toBeVisible()

  await ann.button('Call Bo').click()
  await expect(bo.button('Accept')).toBeVisible()
  await ann.button('Hang up').click()
  await expect(bo.button('Accept')).toBeHidden()
  await expect(bo.message('Missed call')).toHaveCount(1)

  await ann.button('Call Bo').click()
  await expect(bo.button('Accept')).toBeVisible()
  await expect(ann.page.getByText('Bo did not answer.')).toBeVisible({ timeout: 45_000 })
  await expect(bo.button('Accept')).toBeHidden()
  await expect(bo.message('Missed call')).toHaveCount(2)
  await ann.expectMicrophoneReleased()
  expect(await bo.page.evaluate(() => window.microphones)).toEqual([])
})

test('crossed calls become one, which ends when the other side vanishes @realtime', async ({
  pair,
}) => {
  const { ann, bo } = await pair()
  await ready(ann, bo)

  // With the server held still, both requests are on their way before either rings.
  const server = await ann.serverPid()
  process.kill(server, 'SIGSTOP')
  await Promise.all([ann.button('Call Bo').click(), bo.button('Call Ann').click()])
  for (const app of [ann, bo]) await expect.poll(() => app.ringtonePlays()).toBe(true)
  process.kill(server, 'SIGCONT')
  await live(ann, bo)
  await Promise.all([ann.expectSound(), bo.expectSound()])

  await bo.kill()
  await expect(ann.call).toBeHidden({ timeout: 30_000 })
  await ann.expectMicrophoneReleased()
  await expect(ann.timeline).toContainText('cut off')

  await ann.button('Call Bo').click()
  await expect(ann.page.getByText('Bo is offline')).toBeVisible()
  await ann.expectMicrophoneReleased()
})

test('the laptop stops ringing once the desktop answers', async ({ pair, launch }) => {
  const { ann, bo, link } = await pair()
  const laptop = await launch('Bo')
  await laptop.openLink(link)
  await laptop.button('I already have an account').click()
  await laptop.signIn(' BO@Example.org ')
  await expect(laptop.composer).toBeVisible()
  await ready(ann, bo)

  await ann.button('Call Bo').click()
  await expect(laptop.button('Accept')).toBeVisible()
  await bo.button('Accept').click()
  await expect(laptop.page.getByText('Answered on another device.')).toBeVisible()
  expect(await laptop.ringtonePlays()).toBe(false)
  await live(ann, bo)

  // A page that is reloaded has lost its peer, so the call must not linger.
  await bo.page.reload()
  await expect(ann.call).toBeHidden()
  await ann.expectMicrophoneReleased()
})

test('a missing or denied microphone ends the call and says why', async ({ pair }) => {
  const { ann, bo } = await pair({}, { microphone: false })
  await ready(ann, bo)

  await ann.button('Call Bo').click()
  await bo.button('Accept').click()
  await expect(bo.page.getByText('No microphone was found.')).toBeVisible()
  await expect(ann.page.getByText('The call to Bo failed')).toBeVisible()
  await ann.expectMicrophoneReleased()

  await ann.electron.evaluate(({ session }) =>
    session.defaultSession.setPermissionRequestHandler((_page, _what, answer) => answer(false)),
  )
  await ann.button('Call Bo').click()
  await expect(ann.page.getByText('not allowed to use the microphone')).toBeVisible()
  await expect(ann.call).toBeHidden()
  await expect(bo.button('Accept')).toBeHidden()
})
