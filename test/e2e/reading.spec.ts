import { join } from 'node:path'
import { expectAccessible } from './support/axe'
import { joinAsBot, serve } from './support/bot'
import { expect, test } from './support/fixtures'

const MOST_ROWS = 100
const MOST_HELD = 400

const unreadBar = (app) => app.page.getByRole('button', { name: /new messages?\s*Jump to first/ })
const jumpButton = (app) => app.page.getByRole('button', { name: /^Jump to latest/ })
const open = (app, name) =>
  app.page
    .getByRole('navigation')
    .getByRole('button', { name: new RegExp(`^#?${name}`) })
    .click()
const topOf = async (row) => Math.round((await row.boundingBox()).y)
const frames = (app) =>
  app.page.evaluate(
    () => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))),
  )

async function fill(bot, prefix, count, more = {}) {
  const sent = []
  while (sent.length < count) {
    const batch = Array.from({ length: Math.min(200, count - sent.length) }, (_, index) =>
      bot.say(`${prefix} ${sent.length + index + 1}.`, more),
    )
    sent.push(...(await Promise.all(batch)))
  }
  return sent
}

/** Drags the scrollbar to one end until `text` is drawn, and gives the most that was ever kept. */
function scrollUntil(log, end, text) {
  return log.evaluate(
    async (box, { end, text }) => {
      const most = { rows: 0, held: 0 }
      const giveUp = performance.now() + 30_000
      while (!box.textContent.includes(text)) {
        if (performance.now() > giveUp) throw new Error(`Never reached ${text}`)
        box.scrollTop = end === 'top' ? 0 : box.scrollHeight
        await new Promise(requestAnimationFrame)
        most.rows = Math.max(most.rows, box.querySelectorAll('[data-message]').length)
        most.held = Math.max(most.held, Number(box.dataset.held))
      }
      return most
    },
    { end, text },
  )
}

let server
test.afterEach(() => server?.stop())

test('a long history is read without losing one’s place or what is unread', async ({
  launch,
  folder,
}) => {
  server = await serve(join(folder, 'server'))
  const [ann, laptop] = await Promise.all([launch('Ann'), launch('Ann')])
  await ann.openLink(server.link)
  await ann.field('Server name').fill('Book Club')
  await ann.fillAccount()
  await expect(ann.composer).toBeVisible()
  const link = await ann.inviteLink()
  const cy = await joinAsBot(link, 'Cy')
  const { channel: quiet } = await cy.request('channel.create', { name: 'quiet' })
  const annId = (await cy.request('user.list', {})).users.find(({ id }) => id !== cy.id).id
  await cy.request('channel.invite', { channel_id: quiet.id, user_id: annId })

  await ann.quit()
  const lines = await fill(cy, 'Line', 2200)
  const unread = async (app) => {
    const { value } = await app.page.evaluate(() => window.parlor.send('app.load', {}))
    return value.accounts[0].memberships[cy.general]
  }
  await laptop.openLink(link)
  await laptop.button('I already have an account').click()
  await laptop.signIn('Ann')
  await ann.start()
  await ann.focus()

  await test.step('messages count as read only when a person could have seen them', async () => {
    await expect(ann.message('Line 2200.')).toBeInViewport()
    await expect(unreadBar(ann)).toContainText('1,000+ new messages')
    await expectAccessible(ann)
    expect((await unread(ann)).read_seq).toBeLessThan(lines[0].seq)

    await unreadBar(ann).click()
    await expect(ann.message('Line 1.')).toBeInViewport()
    await expect(ann.page.locator('[data-unread-line] + [data-message]')).toContainText('Line 1.')
    await expect.poll(async () => (await unread(laptop)).read_seq).toBeGreaterThan(lines[5].seq)
    const lastRead = (await unread(ann)).read_seq - lines[0].seq + 1
    await expect(ann.message(`Line ${lastRead}.`)).toBeInViewport()
  })

  await test.step('paging through thousands keeps few in the page, and the end marks all', async () => {
    const most = await scrollUntil(ann.timeline, 'bottom', 'Line 2200.')
    expect(most.rows).toBeLessThan(MOST_ROWS)
    expect(most.held).toBe(MOST_HELD)
    await ann.timeline.hover()
    await ann.page.mouse.wheel(0, 100_000)
    for (const app of [ann, laptop]) await expect.poll(() => app.badge()).toBe(0)
    await expect(unreadBar(laptop)).toHaveCount(0)

    const back = await scrollUntil(ann.timeline, 'top', 'Line 1500.')
    expect(back.rows).toBeLessThan(MOST_ROWS)
    expect(back.held).toBe(MOST_HELD)
  })

  await test.step('nothing that loads late moves the timeline under the reader', async () => {
    await jumpButton(ann).click()
    await cy.say('As I said', { reply_to: lines[999].id })
    await ann.page.getByRole('button', { name: /In reply to.*Line 1000\./ }).click()
    const read = ann.message('Line 1000.')
    await expect(read).toHaveClass(/flashing/)
    await ann.page.mouse.wheel(0, 100)
    const aimed = Math.round((await ann.timeline.boundingBox()).height / 3)
    await expect
      .poll(() =>
        read.evaluate(
          (row) =>
            row.getBoundingClientRect().top - row.closest('[role=log]').getBoundingClientRect().top,
        ),
      )
      .toBeLessThan(aimed - 98)
    await frames(ann)
    const top = await topOf(read)
    const expectStill = async () => {
      await frames(ann)
      expect(Math.abs((await topOf(read)) - top)).toBeLessThanOrEqual(1)
    }

    const code = `Grown\n\`\`\`js\n${'const answer = 42\n'.repeat(12)}\`\`\``
    await cy.request('message.edit', { message_id: lines[984].id, text: code })
    await cy.request('message.react', { message_id: lines[985].id, emoji: '👍' })
    await cy.request('message.delete', { message_id: lines[986].id })
    await expect(ann.message('Line 987.')).toHaveCount(0)
    await expect(ann.message('Grown').locator('pre span').first()).toBeAttached()
    await expectStill()

    await ann.message('Line 990.').evaluate((row) => (row.style.paddingBlockEnd = '300px'))
    await expectStill()

    await cy.say('Meanwhile, below.')
    await cy.request('typing.update', { channel_id: cy.general, text: 'And more\nto come' })
    await expect(ann.page.locator('[data-typing]')).toHaveText('Cy is typing…')
    await expect(jumpButton(ann)).toContainText('1 new message')
    await expectStill()

    await ann.window('setSize', 820, 600)
    await expect.poll(() => ann.page.evaluate(() => innerWidth)).toBeLessThan(900)
    await expectStill()

    await open(ann, 'quiet')
    await expect(ann.field('Message #quiet')).toBeVisible()
    await open(ann, 'general')
    await expect(read).toBeInViewport()
    await expectStill()
    await jumpButton(ann).click()
    await expect.poll(() => ann.badge()).toBe(0)
  })

  await test.step('a composer that grows leaves the latest message in view', async () => {
    await ann.composer.fill('One\ntwo\nthree\nfour')
    await ann.composer.pressSequentially(' and five')
    await frames(ann)
    await expect(jumpButton(ann)).toHaveCount(0)
    await expect(ann.message('Meanwhile, below.')).toBeInViewport()
    await ann.composer.clear()
  })

  await test.step('what comes behind a dialog, or to a hidden window, stays unread', async () => {
    await laptop.quit()
    await ann.focus()
    await ann.menu('New Direct Message…')
    await expect(ann.page.getByRole('dialog')).toBeVisible()
    await cy.say('Behind the dialog.')
    await expect(ann.page.getByText('Behind the dialog.')).toBeAttached()
    await frames(ann)
    expect((await unread(ann)).unread).toBe(1)
    await ann.page.keyboard.press('Escape')
    await expect.poll(() => ann.badge()).toBe(0)

    await ann.window('hide')
    await fill(cy, 'Unseen', 40)
    await expect.poll(() => ann.badge()).toBe(40)
    await ann.focus()
    await expect(unreadBar(ann)).toContainText('40 new messages')
    await ann.button('Mark as read').click()
    await expect.poll(() => ann.badge()).toBe(0)
  })

  await test.step('every badge can be cleared, also behind pages of hidden messages', async () => {
    const root = await cy.say('The only one to see.', { channel_id: quiet.id })
    const there = { channel_id: quiet.id, thread_id: root.id }
    await cy.say('First, for @Ann', there)
    await fill(cy, 'Reply', 450, there)
    const regret = await cy.say('Never mind', { channel_id: quiet.id })
    await cy.request('message.delete', { message_id: regret.id })
    await open(ann, 'quiet')
    await expect(ann.message('The only one to see.')).toContainText('451 new')
    await expect.poll(() => ann.badge()).toBe(451)

    await ann.page.getByRole('button', { name: /451 replies/ }).click()
    await expect(ann.message('Reply 450.')).toBeInViewport()
    await unreadBar(ann).click()
    await expect(ann.message('First, for')).toBeInViewport()
    await expect.poll(() => ann.badge()).toBeLessThan(451)
    expect(await ann.badge()).toBeGreaterThan(400)
    const most = await scrollUntil(ann.timeline, 'bottom', 'Reply 450.')
    expect(most.held).toBe(MOST_HELD)
    await ann.timeline.press('End')
    await expect.poll(() => ann.badge()).toBe(0)
  })

  await test.step('typing that is not renewed ends by itself', async () => {
    await open(ann, 'general')
    await expect(ann.page.locator('[data-typing]')).toBeEmpty({ timeout: 10_000 })
  })

  await test.step('offline, a quote and the older history say what they wait for', async () => {
    await cy.say('Long ago', { reply_to: lines[499].id })
    await laptop.start()
    await laptop.focus()
    await expect(laptop.message('Long ago')).toContainText('Line 500.')
    await open(laptop, 'quiet')
    await cy.say('Longer ago', { reply_to: lines[299].id })
    await expect.poll(async () => (await unread(laptop)).last_seq).toBe(lines.at(-1).seq + 45)
    await server.stop()
    server = undefined
    await open(laptop, 'general')
    await expect(laptop.message('Longer ago')).toContainText('The original message will load once')
    await scrollUntil(laptop.timeline, 'top', 'More messages will load once')
  })
})
