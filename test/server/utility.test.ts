import { fork } from 'node:child_process'
import { once } from 'node:events'
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { expect, it, onTestFinished } from 'vitest'
import type { HostCommand, HostReport } from '../../protocol/hosting'
import { parseLink } from '../../protocol/links'
import { PASSWORD, RawSocket, startTestServer, temporaryFolder } from '../support/server'

const UTILITY = fileURLToPath(new URL('../../out/server/utility.cjs', import.meta.url))

/** Stands in for the app: forks the server with a `parentPort`, and passes messages both ways. */
const APP = `
  if (process.argv[2] === 'server') {
    process.parentPort = {
      on: (name, listener) => process.on(name, (data) => listener({ data })),
      postMessage: (report) => process.send(report),
    }
    require(${JSON.stringify(UTILITY)})
  } else {
    const server = require('node:child_process').fork(__filename, ['server'])
    process.on('message', (command) => server.send(command))
    server.on('message', (report) => process.send(report)).on('exit', process.exit)
  }
`

function startApp() {
  const script = join(temporaryFolder(), 'app.cjs')
  writeFileSync(script, APP)
  const app = fork(script, { execArgv: [] })
  onTestFinished(() => void app.kill('SIGKILL'))
  const ask = async <Type extends HostReport['type']>(command: HostCommand, type: Type) => {
    app.send(command)
    const [report] = (await once(app, 'message')) as [Extract<HostReport, { type: Type }>]
    expect(report.type).toBe(type)
    return report
  }
  const host = { type: 'start', host: '127.0.0.1', name: 'Home', link_host: null } as const
  return { app, ask, start: (data: string, port = 0) => ({ ...host, data, port }) }
}

it('hosts over TLS, lets the owner in, and frees everything when the app is killed', async () => {
  const data = temporaryFolder()
  const { app, ask, start } = startApp()
  const { address, port } = await ask(start(data), 'listening')
  expect(address.url).toBe(`https://127.0.0.1:${port}`)
  app.send({ type: 'link_host', link_host: 'home.example' })
  const ticket = async (reset: boolean) =>
    (await ask({ type: 'owner_ticket', reset }, 'owner_ticket')).ticket
  const invite = (await ticket(false))!.code

  const ada = await RawSocket.open(address.url, { rejectUnauthorized: false })
  const email = 'ada@example.org'
  await ada.request('auth.register', { username: 'Ada', email, password: PASSWORD, invite })
  const link = parseLink((await ada.request('invite.create', {})).invite.link)
  expect(link).toMatchObject({ url: `https://home.example:${port}`, pin: address.pin })
  expect([await ticket(false), await ticket(true)]).toMatchObject([null, { kind: 'reset' }])

  app.kill('SIGKILL')
  expect(await ada.closed).toBe(1001)
  const next = startApp()
  expect(await next.ask(start(data, port), 'listening')).toMatchObject({ address })
  next.app.send({ type: 'stop' })
  expect((await once(next.app, 'exit'))[0]).toBe(0)
})

it('reports a port that is taken', async () => {
  const { port } = (await startTestServer()).running
  const { ask, start } = startApp()
  expect((await ask(start(temporaryFolder(), port), 'failed')).cause).toBe('port_taken')
})

it('backs up a running server, describes the file, and restores it over other data', async () => {
  const server = await startTestServer({ name: 'Home' })
  await (await server.join('Ada')).say('hello')
  const file = join(temporaryFolder(), 'home.parlor-backup')
  writeFileSync(file, 'an older file, which the save dialog has asked about')
  expect((await startApp().ask({ type: 'inspect', file }, 'failed')).message).toContain(
    'not a Parlor backup',
  )

  const { data } = server.options
  const { archive } = await startApp().ask({ type: 'backup', data, file }, 'archive')
  expect(archive).toMatchObject({ server_name: 'Home', users: 1, messages: 1 })
  expect(await startApp().ask({ type: 'inspect', file }, 'archive')).toMatchObject({ archive })
  await server.addUser('Bo')
  await server.stop()
  expect(await startApp().ask({ type: 'restore', data, file }, 'archive')).toMatchObject({
    archive,
  })
  await server.start()
  await expect(server.signIn('Bo')).rejects.toThrow()
  expect((await server.signIn('Ada')).snapshot.messages).toMatchObject([{ text: 'hello' }])
})
