import { readdirSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from './support/fixtures'
import { clipboard } from './support/writing'

test('a misspelt word gets suggestions, with no network', async ({ launch }) => {
  const ann = await launch('Ann', { env: { LANGUAGE: 'de_DE:en_US' } })
  await ann.host()
  // A native menu cannot be read from outside, so it is kept instead of shown.
  await ann.electron.evaluate(({ Menu }) => {
    Menu.prototype.popup = function () {
      globalThis.shownMenu = this
    }
  })
  const menuOver = async (target, position) => {
    await ann.electron.evaluate(() => (globalThis.shownMenu = null))
    await target.click({ button: 'right', position })
    const labels = () => ann.electron.evaluate(() => shownMenu?.items.map(({ label }) => label))
    await expect.poll(labels).toBeTruthy()
    return labels()
  }
  const menuFor = async (word) => {
    await ann.composer.fill('')
    await ann.composer.pressSequentially(`${word} `)
    return menuOver(ann.composer, { x: 20, y: 22 })
  }
  const choose = (label) =>
    ann.electron.evaluate(
      (_, wanted) => shownMenu.items.find((item) => item.label === wanted).click(),
      label,
    )

  await test.step('a suggestion replaces it', async () => {
    await expect.poll(() => menuFor('recieve')).toContain('receive')
    await choose('receive')
    await expect(ann.composer).toHaveValue('receive ')
    expect(await menuFor('walked')).toEqual(['Cut', 'Copy', 'Paste', 'Select All'])
    expect(readdirSync(join(ann.data, 'Dictionaries'))).toEqual(['en-US-10-1.bdic'])
  })

  await test.step('it can be added to the dictionary', async () => {
    await expect.poll(() => menuFor('parlorish')).toContain('Add to Dictionary')
    await choose('Add to Dictionary')
    await expect.poll(() => menuFor('parlorish')).not.toContain('Add to Dictionary')
  })

  await test.step('the setting switches checking off and on', async () => {
    const check = (spell_check) =>
      ann.page.evaluate((change) => parlor.send('settings.update', change), { spell_check })
    await check(false)
    expect(await menuFor('recieve')).not.toContain('receive')
    await check(true)
    await expect.poll(() => menuFor('recieve')).toContain('receive')
  })

  await test.step('a link can be copied', async () => {
    await ann.say('https://example.org/page')
    expect(await menuOver(ann.timeline.getByRole('link'))).toContain('Copy Link')
    await choose('Copy Link')
    await expect.poll(() => clipboard(ann)).toBe('https://example.org/page')
  })
})
