import { execFileSync, spawn } from 'node:child_process'
import { once } from 'node:events'
import { existsSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { PASSWORD, ROOT } from './support/app'
import { expect, test } from './support/fixtures'

const CLI = join(ROOT, 'out', 'server', 'parlor.cjs')

async function saySent(app, text) {
  await app.say(text)
  await expect(app.message(text)).toHaveAttribute('data-status', 'sent', { timeout: 30_000 })
}

async function backUp(app, file) {
  await app.pickFile(file)
  await app.menu('Hosting…')
  await app.button('Back up…').click()
  await expect(app.page.getByText(/^Backed up \d+ accounts? and/)).toBeVisible()
  await app.page.keyboard.press('Escape')
}

test('a backup is restored, and apps that were ahead of it recover', async ({ pair, folder }) => {
  const { ann, bo } = await pair()
  const file = join(folder, 'Sicherung für Ann.parlor-backup')
  await saySent(bo, 'Before the backup.')
  await backUp(ann, file)
  await saySent(bo, 'After the backup.')

  const cutShort = join(folder, 'half.parlor-backup')
  writeFileSync(cutShort, readFileSync(file).subarray(0, 2000))
  await ann.pickFile(cutShort)
  await ann.menu('Hosting…')
  await ann.button('Restore a backup…').click()
  await expect(ann.page.getByRole('dialog')).toContainText(/damaged|incomplete|cut short/)

  await ann.pickFile(file)
  await ann.button('Restore a backup…').click()
  await expect(ann.page.getByRole('alertdialog')).toContainText('Bo will be cut off.')
  await ann.button('Restore').click()
  await expect(ann.page.getByText('Book Club is restored and running.')).toBeVisible()
  await ann.page.keyboard.press('Escape')

  await saySent(bo, 'After the restore.')
  for (const app of [ann, bo]) {
    await expect(app.message('After the restore.')).toBeVisible()
    await expect(app.message('Before the backup.')).toBeVisible()
    await expect(app.message('After the backup.')).toBeHidden()
  }
})

test('a group moves from a laptop to a server, and on to a new laptop', async ({
  pair,
  launch,
  folder,
}) => {
  const { ann, bo } = await pair()
  const file = join(folder, 'move.parlor-backup')
  const data = join(folder, 'server-data')
  await saySent(ann, 'Said on the laptop.')
  await backUp(ann, file)
  await ann.menu('Hosting…')
  await ann.button('Stop server').click()
  await ann.button('Stop').click()
  await expect(ann.button('Start server')).toBeVisible()

  execFileSync(process.execPath, [CLI, 'restore', file, '--data', data])
  const flags = ['--data', data, '--host', '0.0.0.0', '--port', '0', '--invite']
  const server = spawn(process.execPath, [CLI, 'serve', ...flags])
  let printed = ''
  server.stdout.on('data', (chunk) => (printed += chunk))
  await expect.poll(() => printed).toMatch(/parlor:\/\/\S+\n/)
  for (const app of [ann, bo]) {
    await app.menu('Add a Server…')
    await app.openLink(/parlor:\/\/\S+/.exec(printed)[0])
    await app.button('Open server').click()
  }
  await saySent(bo, 'Said on the server.')
  await expect(ann.message('Said on the server.')).toBeVisible()

  const second = join(folder, 'second.parlor-backup')
  execFileSync(process.execPath, [CLI, 'backup', second, '--data', data])
  server.kill()
  await once(server, 'exit')
  const laptop = await launch('Ann')
  await laptop.pickFile(second)
  await laptop.button('Restore a server from a backup').click()
  await laptop.button('Restore').click()
  await laptop.signIn('Ann')
  await expect(laptop.message('Said on the laptop.')).toBeVisible()
  await expect(laptop.message('Said on the server.')).toBeVisible()
})

test('a crashed page comes back with its draft, and diagnostics tell of it but of no secret', async ({
  launch,
  folder,
}) => {
  const ann = await launch('Ann')
  await ann.host()
  const link = await ann.inviteLink()
  await saySent(ann, 'A private remark.')
  await ann.composer.fill('A half-written thought')
  const drafts = async () => {
    const account_id = (await window.parlor.send('app.load', {})).value.accounts[0].id
    return Object.values((await window.parlor.send('draft.list', { account_id })).value)
  }
  await expect.poll(() => ann.page.evaluate(drafts)).toEqual(['A half-written thought'])

  // Playwright's own handle on the page does not survive the crash.
  const inPage = (code) =>
    ann.electron.evaluate(({ BrowserWindow }, script) => {
      const contents = BrowserWindow.getAllWindows()[0].webContents
      return contents.isCrashed() || contents.isLoading()
        ? null
        : contents.executeJavaScript(script)
    }, code)
  const renderer = () =>
    ann.electron.evaluate(({ webContents }) => webContents.getAllWebContents()[0].getOSProcessId())
  const crashed = await renderer()
  process.kill(crashed, 'SIGKILL')
  await expect.poll(async () => [0, crashed].includes(await renderer())).toBe(false)
  await expect.poll(() => inPage('document.body.innerText')).toContain('A private remark.')
  await expect
    .poll(() => inPage('document.querySelector("textarea").value'))
    .toBe('A half-written thought')

  const file = join(folder, 'diagnostics.txt')
  await ann.pickFile(file)
  await ann.menu('Export Diagnostics…')
  await expect.poll(() => existsSync(file) && readFileSync(file, 'utf8')).toContain('has crashed')
  const report = readFileSync(file, 'utf8')
  expect(report).toMatch(/"status": "online"/)
  const [{ plain: token }] = Object.values(JSON.parse(readFileSync(join(ann.data, 'tokens.json'))))
  const code = /join\/([\w-]+)/.exec(link)[1]
  for (const secret of [
    token,
    code,
    PASSWORD,
    'private remark',
    'half-written',
    'ann@example.org',
  ]) {
    expect(report).not.toContain(secret)
  }
})
