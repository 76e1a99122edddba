import { execFileSync } from 'node:child_process'
import { cpSync, symlinkSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { targets } from '../../scripts/build/targets'
import { PASSWORD, ROOT } from './support/app'
import { expect, test } from './support/fixtures'

const mark = (message) => message.replace(/[^|\s][^|]*[^|\s]|[^|\s]/g, '«$&»')

/** Does as a translator would, in a copy of the checkout: every message but one is put in marks. */
function buildTranslated(copy, tag) {
  const node = (cwd, ...args) => execFileSync(process.execPath, args, { cwd, encoding: 'utf8' })
  const catalogue = JSON.parse(node(ROOT, 'scripts/run.js', 'words'))
  for (const words of Object.values(catalogue)) {
    for (const key of Object.keys(words)) words[key] = mark(words[key])
  }
  delete catalogue.join.motto

  for (const path of [...targets.desktop.sources, 'out/server']) {
    cpSync(join(ROOT, path), join(copy, path), { recursive: true })
  }
  symlinkSync(join(ROOT, 'node_modules'), join(copy, 'node_modules'))
  writeFileSync(join(copy, 'assets', 'locales', `${tag}.json`), JSON.stringify(catalogue))
  node(copy, ...targets.desktop.command)
}

test('a right-to-left language translates and mirrors the app', async ({ launch, folder }) => {
  const copy = join(folder, 'checkout')
  buildTranslated(copy, 'he')
  const ann = await launch('Ann', {
    executable: process.env.PARLOR_ELECTRON,
    args: [copy],
    env: { LANGUAGE: 'he' },
  })
  const { page } = ann
  const left = async (locator) => (await locator.boundingBox()).x

  await test.step('the page and the menus follow the system, and fall back to English', async () => {
    await expect(page.locator('html')).toHaveAttribute('lang', 'he')
    await expect(page.locator('html')).toHaveAttribute('dir', 'rtl')
    await expect(
      page.getByText('Chat and voice, in a place of your own.', { exact: true }),
    ).toBeVisible()
    const labels = await ann.electron.evaluate(({ Menu }) =>
      Menu.getApplicationMenu()
        .items.flatMap((top) => [top, ...top.submenu.items])
        .map(({ label }) => label),
    )
    expect(labels).toContain('«Quit Parlor»')
    expect(labels.filter((label) => label && !label.startsWith('«'))).toEqual([])
  })

  await test.step('the sidebar is on the right', async () => {
    await ann.button('«Host a server»').click()
    await ann.field('«Name»').fill('Ann')
    await ann.field('«Email»').fill('ann@example.org')
    await ann.field('«Password»').fill(PASSWORD)
    await ann.button('«Create account»').click()
    const sidebar = page.getByRole('navigation', { name: '«Conversations»' })
    expect(await left(sidebar)).toBeGreaterThan(await left(page.locator('textarea')))
  })

  await test.step('words that a module took as it loaded are translated too', async () => {
    await ann.menu('«Invite People…»')
    await page.getByText('«Set an expiry or a limit»').click()
    await expect(page.getByLabel('«Expires after»').locator('option:checked')).toHaveText(
      '«7 days»',
    )
    await page.keyboard.press('Escape')
  })

  await test.step('tabs are mirrored with the rest', async () => {
    await ann.menu('«Settings…»')
    await expect(page.getByRole('tablist')).toHaveCSS('direction', 'rtl')
  })
})
