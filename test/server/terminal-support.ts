import type { TestContext } from 'vitest'
import type { ServerOptions } from '../../server/server'
import { startTestServer, type Person } from '../support/server'
import { whyUnavailable } from '../support/system'

const reason = whyUnavailable('sandbox')
let commands = 0

export function needSandbox({ skip }: TestContext, ...programs: string[]) {
  const why = reason ?? whyUnavailable(...programs)
  if (why) skip(why)
}

/** Runs a command to its end, and resolves with what it printed. */
export async function run(person: Person, command: string, channel_id = person.general) {
  const n = ++commands
  const content = `echo "<"${n}; ${command}; echo ${n}">"\n`
  const params = { channel_id, content, timeout: 9, until: `${n}>\n` }
  const { output } = await person.request('terminal.write', params)
  const printed = new RegExp(`<${n}\\n([^]*)${n}>\\n`).exec(output)?.[1]
  if (printed === undefined) throw new Error(`The command did not end: ${output.slice(-500)}`)
  return printed.trim()
}

/** A server with terminals on, whose owner watches the running terminal of `general`. */
export async function startTerminal(options: Partial<ServerOptions> = {}) {
  const server = await startTestServer(options)
  const ada = await server.join('Ada', 'owner')
  const here = { channel_id: ada.general }
  await ada.request('terminal.configure', { enabled: true })
  await ada.request('terminal.watch', here)
  await ada.request('terminal.start', here)
  const type = (content: string) => ada.request('terminal.write', { ...here, content, timeout: 0 })
  const ending = async () =>
    (await ada.next('terminal.changed', ({ terminal }) => terminal.ended !== null)).terminal.ended
  return { server, ada, here, type, ending }
}
