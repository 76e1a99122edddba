import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from './support/fixtures'

test('the window closes though its place cannot be saved', async ({ launch }) => {
  const ann = await launch('Ann')
  const file = join(ann.data, 'settings.json')
  rmSync(file, { force: true })
  mkdirSync(file)
  await ann.window('close')
  await expect.poll(() => ann.window('isVisible')).toBe(false)
})

test('an account that cannot be read is kept, and the others open', async ({ launch }) => {
  const ann = await launch('Ann')
  await ann.quit()
  const file = join(ann.data, 'accounts.json')
  const broken = [null, { id: 'half', address: { url: 'nowhere' } }]
  writeFileSync(file, JSON.stringify({ accounts: broken }))
  await ann.start()
  await ann.host()
  await ann.quit()

  await ann.start()
  await expect(ann.field('Message #general')).toBeVisible()
  expect(JSON.parse(readFileSync(file, 'utf8')).accounts).toMatchObject([
    { hosted: true },
    ...broken,
  ])
})
