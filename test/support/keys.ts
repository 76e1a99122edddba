import { eventually, install } from './installation'

export const standing = (app) => app.view.encryption.device.state

/** An installation whose keys are settled: ready if it is its user's first, and else waiting. */
export async function installKeyed(server, login) {
  const app = await install(server, login)
  await eventually(() => standing(app)).not.toBe('unknown')
  return app
}

export async function approve(old, fresh) {
  await eventually(() => old.view.encryption.requests.length).toBeGreaterThan(0)
  const { device_id } = old.view.encryption.requests.at(-1)
  await old.client.encryption.keyring.approve(device_id, fresh.view.encryption.device.code)
  await eventually(() => standing(fresh)).toBe('ready')
}

/** Resolves once the server has it. */
export async function say(app, channel_id, text) {
  await app.client.outbox.add({ channel_id, text })
  await eventually(() => app.view.outbox).toEqual([])
}

/** What a person sees there: each message's text, or why it is withheld. */
export async function reads(app, channel) {
  const { messages } = await app.client.history.page(channel, 200)
  return messages.filter(({ notice }) => !notice).map(({ text, withheld }) => withheld ?? text)
}
