import { expectAccessible } from './support/axe'
import { joinAsBot } from './support/bot'
import { expect, test } from './support/fixtures'
import { enter, expectStored, request, stored, suggestions } from './support/writing'

test('commands, live typing, edits and drafts', async ({ pair }) => {
  const { ann, bo, link } = await pair()
  const bot = await joinAsBot(link, 'Cy Young')
  const note = (app) => app.page.getByRole('status').filter({ hasText: 'Only you can see this' })
  const { channel: poetry } = await request(ann, 'channel.create', { name: 'poetry corner' })
  await ann.page.evaluate(() => {
    window.passing = []
    parlor.listen(({ type, event }) => type === 'passing' && window.passing.push(event.payload))
  })
  const passing = () => ann.page.evaluate(() => window.passing)
  const latest = async () => (await passing()).at(-1)

  await test.step('others see that one types, and the words only by choice', async () => {
    await bo.composer.pressSequentially('private')
    await expect(ann.page.getByText('Bo is typing…')).toBeVisible()
    await bo.composer.fill('')
    await expect.poll(latest).toMatchObject({ active: false })
    expect((await passing()).filter(({ text }) => text)).toEqual([])

    await request(bo, 'settings.update', { live_typing: true })
    await expect(bo.page.getByText('others see this as you type')).toBeVisible()
    await bo.composer.pressSequentially('in the open')
    await expect(ann.page.getByText('in the open')).toBeVisible()
    await bo.composer.press('Enter')
    await expectStored(bot, 'in the open')
  })

  await test.step('/msg reaches a name with spaces, and nobody watches it typed', async () => {
    await bo.composer.pressSequentially('/MSG  cy young  secret')
    await expect(bo.page.getByText('others see this as you type')).toBeHidden()
    await bo.composer.press('Enter')
    await expect(note(bo)).toContainText('Cy Young')
    const found = async () => (await bot.request('message.search', { query: 'secret' })).messages
    await expect.poll(found).toMatchObject([{ text: 'secret' }])
    expect(await stored(bot)).toEqual(['in the open'])
  })

  await test.step('Up edits the last message, in private', async () => {
    await bo.composer.press('ArrowUp')
    const editor = bo.field('Edit message')
    await expect(editor).toBeFocused()
    await editor.pressSequentially(', secretly')
    await expect(editor).toHaveValue('in the open, secretly')
    await expectAccessible(bo)
    await editor.press('Enter')
    await expect(ann.message('in the open, secretly')).toBeVisible()
    await expect(bo.composer).toBeFocused()
    expect(JSON.stringify(await passing())).not.toMatch(/secret|MSG/)
  })

  await test.step('a wrong command says why and keeps its text', async () => {
    for (const [typed, reason] of [
      ['/dance now', 'There is no command /dance'],
      ['/me', 'Say what you are doing'],
      ['/msg Nobody hi', 'Nobody here is called “Nobody”'],
      ['/join nowhere', 'There is no channel #nowhere'],
      ['/poll Tea? | yes | no', 'can start polls'],
      [`/nick ${'x'.repeat(65)}`, 'at most 64 characters'],
    ]) {
      await enter(bo, typed)
      await expect(bo.page.getByRole('alert')).toContainText(reason)
      await expect(bo.composer).toHaveValue(typed)
    }
    await enter(bo, '//me is a command')
    await expectStored(bot, '/me is a command')
  })

  await test.step('/help and /who answer the user alone', async () => {
    await bo.window('setSize', 800, 560)
    await bo.composer.fill('/')
    await expect(suggestions(bo).getByRole('option')).toHaveCount(9)
    await enter(bo, '/help')
    await expect(note(bo)).toContainText('/afk [status]')
    await expectAccessible(bo)
    await enter(bo, '/who')
    await expect(note(bo)).toContainText('Ann, Bo, and Cy Young')
    await expectStored(bot, '/me is a command')
  })

  await test.step('/nick, /afk, /me, /stars and /poll reach the others', async () => {
    await enter(bo, '/nick Captain Bo')
    await expect(note(bo)).toContainText('Captain Bo')
    await enter(bo, ' /Me  waves')
    await expect(ann.message('waves')).toContainText(/Captain Bo\s*waves/)
    await enter(bo, '/nick')
    await expect(note(bo)).toContainText('You now appear as Bo.')

    await enter(bo, '/afk lunch')
    await expect(note(bo)).toContainText('You are away')
    await enter(ann, '/who')
    await expect(note(ann)).toContainText(/Away\s*Bo/)
    await enter(bo, '/afk')
    await expect(note(bo)).toContainText('You are back')

    await enter(bo, '/stars well done')
    await expect.poll(passing).toContainEqual(expect.objectContaining({ text: 'well done' }))

    await request(ann, 'channel.update', { channel_id: bot.general, polls_enabled: true })
    await enter(ann, '/poll Tea? | yes | no')
    await expect(ann.field('Question')).toHaveValue('Tea?')
    await ann.button('Close', ann.page.getByRole('dialog')).click()
  })

  await test.step('a reply shows what it answers, and Escape cancels it', async () => {
    await ann.message('waves').hover()
    await ann.button('Reply').click()
    await expect(ann.page.getByText('Replying to Bo')).toBeVisible()
    await ann.composer.press('Escape')
    await expect(ann.page.getByText('Replying to Bo')).toBeHidden()
  })

  await test.step('in a group, /nick sets the nickname there', async () => {
    await request(ann, 'group.create', { name: 'Trio', user_ids: [bot.id] })
    await ann.page.getByRole('navigation').getByText('Trio').click()
    await expect(ann.field('Message Trio')).toBeVisible()
    await enter(ann, '/nick The Chair')
    await expect(note(ann)).toContainText('In this group you are now The Chair.')
    const { channels } = await bot.request('channel.list')
    const { nicknames } = channels.find(({ name }) => name === 'Trio')
    expect(Object.values(nicknames)).toEqual(['The Chair'])
  })

  await test.step('each conversation and thread keeps its draft over a restart', async () => {
    await bo.window('setSize', 1200, 760)
    await enter(bo, '/join #Poetry Corner')
    await bo.field('Message #poetry corner').fill('a verse')
    await expect.poll(latest).toMatchObject({ channel_id: poetry.id, text: 'a verse' })
    await bo.page.getByRole('navigation').getByText('general').click()
    await expect.poll(latest).toMatchObject({ channel_id: poetry.id, active: false })
    await bo.field('Message #general').fill('half a thought')
    const openThread = async () => {
      await bo.message('waves').hover()
      await bo.button('Reply in thread').click()
    }
    await openThread()
    await bo.field('Reply in thread').fill('an aside')
    await expect.poll(latest).toMatchObject({ text: 'an aside' })
    await bo.quit()
    await ann.page.evaluate(() => (window.passing = []))
    await bo.start()
    await expect(bo.field('Message #general')).toHaveValue('half a thought')
    await openThread()
    await expect(bo.field('Reply in thread')).toHaveValue('an aside')
    await bo.field('Reply in thread').press('!')
    await expect.poll(latest).toMatchObject({ text: 'an aside!' })
    expect((await passing()).filter(({ text }) => text)).toHaveLength(1)
  })

  await test.step('an edit that cannot be saved keeps its text', async () => {
    await bot.close()
    await bo.composer.fill('')
    await bo.composer.press('ArrowUp')
    await bo.field('Edit message').fill('waves goodbye')
    await ann.page.evaluate(() => parlor.send('hosting.stop', {}))
    await bo.field('Edit message').press('Enter')
    await expect(bo.page.getByRole('alert').filter({ hasText: 'Not saved.' })).toBeVisible()
    await expect(bo.field('Edit message')).toHaveValue('waves goodbye')
  })
})
