import { expect } from '@playwright/test'

export const suggestions = (app) => app.page.getByRole('listbox')
export const clipboard = (app) => app.electron.evaluate(({ clipboard }) => clipboard.readText())

export async function enter(app, text) {
  await app.composer.fill(text)
  await app.composer.press('Enter')
}

export function request(app, method, params) {
  return app.page.evaluate(
    async (call) => {
      const [{ id }] = (await parlor.send('app.load', {})).value.accounts
      return (await parlor.send('account.request', { account_id: id, ...call })).value
    },
    { method, params },
  )
}

/** The messages as the server holds them. */
export async function stored(bot) {
  const { messages } = await bot.request('message.list', { channel_id: bot.general })
  return messages.filter(({ notice }) => !notice).map(({ text }) => text)
}

export function expectStored(bot, text) {
  return expect.poll(async () => (await stored(bot)).at(-1)).toBe(text)
}
