import { expect, test } from './support/fixtures'

const numbered = (prefix, from, to) =>
  Array.from({ length: to - from }, (_, index) => `${prefix}-${from + index}.`)

/** Types each text and presses Enter, waiting for nothing but the keyboard. */
async function type(app, texts) {
  await app.composer.focus()
  for (const text of texts) {
    await app.page.keyboard.insertText(text)
    await app.page.keyboard.press('Enter')
  }
}

async function expectExactly(app, prefix, texts) {
  const sent = async () =>
    (await app.timeline.locator('[data-status="sent"]').allInnerTexts()).flatMap(
      (text) => text.match(new RegExp(`${prefix}-\\d+\\.`, 'g')) ?? [],
    )
  await expect.poll(sent, { timeout: 40_000 }).toEqual(texts)
  await expect(app.timeline.locator('[data-status="sending"]')).toHaveCount(0)
}

test('killing the server in mid-conversation loses and doubles nothing', async ({ pair }) => {
  const { ann, bo } = await pair()
  const server = await ann.serverPid()
  const typing = Promise.all([type(ann, numbered('ann', 0, 20)), type(bo, numbered('bo', 0, 20))])
  await expect(ann.message('bo-3.')).toBeVisible()
  process.kill(server, 'SIGKILL')
  await typing

  await expect.poll(() => ann.serverPid()).not.toBe(server)
  for (const app of [ann, bo]) {
    await expectExactly(app, 'ann', numbered('ann', 0, 20))
    await expectExactly(app, 'bo', numbered('bo', 0, 20))
  }
})

test('killing either app loses nothing, and hosting comes back with it', async ({ pair }) => {
  const { ann, bo } = await pair()
  await type(bo, numbered('bo', 0, 5))
  await expectExactly(ann, 'bo', numbered('bo', 0, 5))

  // The first of these reaches the server's socket, and is stored when Bo can no longer be told.
  const server = await ann.serverPid()
  process.kill(server, 'SIGSTOP')
  await type(bo, numbered('bo', 5, 10))
  await expect(bo.timeline.locator('[data-status="sending"]')).toHaveCount(5)
  await bo.kill()
  process.kill(server, 'SIGCONT')
  await expect(ann.message('bo-5.')).toBeVisible()
  await ann.say('ann-0.')
  await expectExactly(ann, 'ann', ['ann-0.'])
  await ann.kill()

  await bo.start()
  await expect(bo.page.getByText('Offline.')).toBeVisible()
  await expect(bo.message('bo-0.')).toHaveAttribute('data-status', 'sent')
  await type(bo, numbered('bo', 10, 12))
  await expect(bo.message('bo-11.')).toContainText('Waiting for connection')

  await ann.start()
  for (const app of [ann, bo]) {
    await expectExactly(app, 'bo', numbered('bo', 0, 12))
    await expectExactly(app, 'ann', ['ann-0.'])
  }
})
