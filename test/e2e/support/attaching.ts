import { createHash } from 'node:crypto'
import { readFileSync, truncateSync, writeFileSync } from 'node:fs'
import { expect } from '@playwright/test'

export const tray = (app) =>
  app.page.getByRole('list', { name: 'Attachments' }).getByRole('listitem')
export const digest = (file) => createHash('sha256').update(readFileSync(file)).digest('hex')
export const told = (app, text) => expect(app.page.getByText(text)).toBeVisible()
export const property = (element, name) => () => element.evaluate((one, key) => one[key], name)

export function write(file, content, size = content.length) {
  writeFileSync(file, content)
  truncateSync(file, size)
  return file
}

export async function pick(app, ...files) {
  const chooser = app.page.waitForEvent('filechooser')
  await app.button('Attach files').click()
  await (await chooser).setFiles(files)
}

/** Real files from outside the window, as the system would drag them in. */
export async function drop(app, files, target = app.timeline, whileOver = async () => {}) {
  const { x, y, width, height } = await target.boundingBox()
  const session = await app.page.context().newCDPSession(app.page)
  const data = { items: [], files, dragOperationsMask: 1 }
  const drag = (type) =>
    session.send('Input.dispatchDragEvent', { type, x: x + width / 2, y: y + height / 2, data })
  await drag('dragEnter')
  await drag('dragOver')
  await whileOver()
  await drag('drop')
  await session.detach()
}

export async function send(app, text) {
  await expect(tray(app).first()).toBeVisible()
  await app.say(text)
}

export async function save(app, name, file, within = app.timeline) {
  await app.pickFile(file)
  await app.button(`Save ${name}`, within).click()
  await app.button('Dismiss', app.page.locator('.toast', { hasText: `Saved “${name}”.` })).click()
  return file
}
