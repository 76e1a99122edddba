import { join } from 'node:path'
import { App } from '../e2e/support/app'
import { LISTENER, TALKER } from './voice-devices'

/** Two fresh installations with default settings. Ann hosts and calls; Bo accepts and talks. */
export async function parlorPair(folder) {
  const start = (name, env) => new App(name, join(folder, name), { microphone: false, env }).start()
  const [ann, bo] = await Promise.all([start('Ann', LISTENER), start('Bo', TALKER)])
  await ann.host()
  await bo.join(await ann.inviteLink())
  await Promise.all([ann.openDirect('Bo'), bo.openDirect('Ann')])
  return {
    listener: ann.page,
    talker: bo.page,
    ring: () => ann.button('Call Bo').click(),
    async hangUp() {
      await ann.button('Hang up').click()
      for (const app of [ann, bo]) await app.call.waitFor({ state: 'hidden' })
      const errors = [...ann.errors, ...bo.errors]
      if (errors.length > 0) throw new Error(errors.join('\n'))
    },
    close: () => Promise.all([ann.quit(), bo.quit()]),
  }
}
