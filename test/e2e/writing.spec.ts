import { expectAccessible } from './support/axe'
import { joinAsBot } from './support/bot'
import { expect, test } from './support/fixtures'
import { clipboard, enter, expectStored, request, stored } from './support/writing'

const option = (app, name) => app.page.getByRole('option', { name })
const last = (app) => app.timeline.locator('[data-message]').last()

test('two people write with Markdown, completion and emoji', async ({ pair }) => {
  const { ann, bo, link } = await pair()
  const bot = await joinAsBot(link, 'Cy Young')
  const { keyboard } = ann.page
  await bo.electron.evaluate(({ shell }) => {
    globalThis.opened = []
    shell.openExternal = async (address) => void globalThis.opened.push(address)
  })
  const opened = () => bo.electron.evaluate(() => globalThis.opened)

  await test.step('Markdown is drawn, and HTML is only text', async () => {
    await enter(ann, '# Plan\n**bold** <img src=x> `x`\n\n> quoted\n\n- one\n- two\n\nשלום, world')
    const message = bo.message('Plan')
    await expect(message.locator('[data-text] strong')).toHaveText('bold')
    await expect(message).toContainText('<img src=x>')
    await expect(message.getByRole('listitem')).toHaveText(['one', 'two'])
    await expect(message.getByText('שלום')).toHaveCSS('direction', 'rtl')
    await expect(message.getByText('quoted')).toHaveCSS('direction', 'ltr')
    await enter(ann, '+')
    await expect(last(bo).locator('[data-text]')).toHaveText('+')
  })

  await test.step('code is coloured without moving, and can be copied', async () => {
    const code = 'const answer = f("שלום", 42) // why'
    await ann.composer.fill('```js')
    await keyboard.press('Enter')
    await keyboard.insertText(`${code}\n\`\`\``)
    await keyboard.press('Enter')
    const coloured = bo.timeline.locator('pre').first()
    await expect(coloured.locator('[data-scope="keyword"]')).toHaveText('const')
    await bot.say(`\`\`\`\n${code}\n\`\`\``)
    const { width, height } = await bo.timeline.locator('pre').nth(1).boundingBox()
    expect((await coloured.boundingBox()).height).toBe(height)
    expect((await coloured.boundingBox()).width).toBeCloseTo(width, 0)
    const leftOf = async (text) => (await coloured.getByText(text).boundingBox()).x
    expect(await leftOf('42')).toBeGreaterThan(await leftOf('שלום'))
    await bo.button('Copy code').first().click()
    await expect.poll(() => clipboard(bo)).toBe(code)
  })

  await test.step('a spoiler keeps its words and links until it is opened', async () => {
    await enter(ann, 'It was ||the [butler](https://example.org/butler)||')
    const message = bo.message('It was')
    await expect(bo.button('Show spoiler')).toBeVisible()
    await expect(message.getByText('butler')).toBeHidden()
    expect(await message.ariaSnapshot()).not.toContain('butler')
    await expectAccessible(bo)
    await bo.button('Show spoiler').press('Enter')
    await expect(message).toContainText('(example.org)')
    await message.getByRole('link', { name: 'butler' }).click()
    await expect.poll(opened).toEqual(['https://example.org/butler'])
  })

  await test.step('a link that poses as another address asks first', async () => {
    await enter(ann, '[bank.example](https://example.org/trap)')
    await bo.timeline.getByRole('link', { name: 'bank.example' }).click()
    await expect(bo.page.getByRole('alertdialog')).toContainText('it leads to example.org')
    expect(await opened()).toHaveLength(1)
    await bo.button('Open anyway').click()
    await expect.poll(opened).toContain('https://example.org/trap')
  })

  await test.step('people and channels are completed, and lead somewhere', async () => {
    await request(ann, 'channel.create', { name: 'poetry corner' })
    await request(bo, 'profile.update', { display_name: 'Captain' })
    await ann.composer.pressSequentially('@c')
    await expect(option(ann, /Captain/)).toBeVisible()
    await expect(ann.field('Message #general')).toHaveAttribute('aria-activedescendant', /-0$/)
    await expectAccessible(ann)
    await keyboard.press('ArrowDown')
    await keyboard.press('Enter')
    await keyboard.type('@capt')
    await keyboard.press('Enter')
    await keyboard.type('@eve')
    await option(ann, /@everyone/).click()
    await keyboard.type('#corn')
    await keyboard.press('Tab')
    await keyboard.press('Enter')
    await expectStored(bot, '@Cy Young @Bo @everyone #poetry corner ')

    await expect(bo.button('@Captain', bo.timeline)).toHaveClass(/own/)
    await bo.button('@Cy Young', bo.timeline).click()
    await expect(bo.page.getByRole('dialog')).toContainText('Cy Young')
    await bo.page.keyboard.press('Escape')
    await bo.button('#poetry corner', bo.timeline).click()
    await bo.button('Join channel').click()
    await expect(bo.field('Message #poetry corner')).toBeVisible()
  })

  await test.step('a link to a message opens it', async () => {
    const { seq } = await bot.say('Meet at noon')
    const { server } = await bot.request('sync.start')
    await enter(bo, `parlor://message/${server.id}/${bot.general}/${seq}`)
    await bo.timeline.getByRole('link', { name: 'Link to a message' }).click()
    await expect(bo.message('Meet at noon')).toBeInViewport()
  })

  await test.step('shortcodes become emoji, but not in code', async () => {
    await ann.composer.pressSequentially(':tada:')
    await expect(ann.composer).toHaveValue('🎉')
    await keyboard.type(' `:tada:` 10:100: :rocke')
    await expect(option(ann, ':rocket:')).toBeVisible()
    await keyboard.press('Enter')
    await keyboard.type(':smi')
    await keyboard.press('Escape')
    await keyboard.press('Enter')
    await expectStored(bot, '🎉 `:tada:` 10:100: 🚀 :smi')
  })

  await test.step('the picker searches, and remembers a skin tone and what was used', async () => {
    const search = ann.page.getByRole('combobox', { name: 'Search emoji' })
    await ann.button('Add emoji').click()
    await ann.page.getByRole('combobox', { name: 'Skin tone' }).selectOption('4')
    await ann.button('Flags').click()
    await expect(option(ann, 'chequered flag')).toBeInViewport()
    await search.fill('zzzzq')
    await expect(ann.page.getByText('No emoji found')).toBeVisible()
    await search.fill('thumbs up')
    await search.press('Enter')
    await expect(ann.composer).toHaveValue('👍🏾')
    await expect(ann.composer).toBeFocused()

    await ann.button('Add emoji').click()
    await expect(search).toBeFocused()
    await expectAccessible(ann)
    await keyboard.press('ArrowRight')
    await keyboard.press('Enter')
    await expect(ann.composer).toHaveValue('👍🏾🚀')
    await keyboard.press('Enter')
    await expect(bo.message('👍🏾🚀').locator('[data-text]')).toHaveCSS('font-size', '40px')
  })

  await test.step('shortcuts format the selection, and can be undone', async () => {
    await ann.composer.fill('loud')
    for (const key of ['a', 'b', 'i']) await keyboard.press(`Control+${key}`)
    await expect(ann.composer).toHaveValue('***loud***')
    await keyboard.press('Control+z')
    await expect(ann.composer).toHaveValue('**loud**')
  })

  await test.step('Enter that confirms an input-method candidate does not send', async () => {
    const cdp = await ann.page.context().newCDPSession(ann.page)
    const compose = (text) =>
      cdp.send('Input.imeSetComposition', {
        text,
        selectionStart: text.length,
        selectionEnd: text.length,
      })
    // Input methods differ in which of the two codes they report.
    const confirm = async (text, windowsVirtualKeyCode) => {
      const key = { key: 'Enter', code: 'Enter', windowsVirtualKeyCode }
      await cdp.send('Input.dispatchKeyEvent', { type: 'rawKeyDown', ...key })
      await cdp.send('Input.insertText', { text })
      await cdp.send('Input.dispatchKeyEvent', { type: 'keyUp', ...key })
    }
    const before = await stored(bot)
    await ann.composer.fill('')
    await compose('にほん')
    await confirm('日本', 229)
    await keyboard.type(' @')
    await compose('c')
    await expect(option(ann, /Cy Young/)).toBeVisible()
    await confirm('此', 13)
    await expect(ann.composer).toHaveValue('日本 @此')
    await keyboard.press('Enter')
    await expect.poll(() => stored(bot)).toEqual([...before, '日本 @此'])
  })

  await test.step('what is typed is what is sent, in any script and direction', async () => {
    for (const text of [
      'مرحبا (world) ١٢٣، שלום!',
      'می\u200Cخواهم \u200Fनमस्ते สวัสดี 한글 𠮷野家',
      'cafe\u0301 café ＡＢ "quotes" -- ... :) <3 &amp; 👩‍👩‍👧',
      '  /usr/bin  *two*\n\n\n\tlines\\ ',
    ]) {
      await keyboard.insertText(text)
      await keyboard.press('Enter')
      await expectStored(bot, text)
    }
    await expect(bo.message('مرحبا').locator('[data-text]')).toHaveText('مرحبا (world) ١٢٣، שלום!')
  })

  await test.step('Enter can start a new line instead', async () => {
    await request(ann, 'settings.update', { enter_sends: false })
    await enter(ann, 'first')
    await keyboard.type('second')
    await keyboard.press('Control+Enter')
    await expectStored(bot, 'first\nsecond')
  })
  await bot.close()
})
