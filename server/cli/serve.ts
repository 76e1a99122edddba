import { standingInviteCode } from '../features/invites/invites'
import { readSettings } from '../features/settings/settings'
import { startServer, type RunningServer } from '../server'
import { toServerOptions, type ServeFlags } from './serve-options'

async function inviteLines(server: RunningServer, wanted: boolean): Promise<string[]> {
  const owner = await server.ownerInvite()
  if (owner) return [`Owner invite (works once; paste it into the Parlor app): ${owner.link}`]
  if (!wanted) return []
  const { store, links } = server.services
  return [`Invite link: ${links.to('join', await store.write(standingInviteCode))}`]
}

export async function serve(flags: ServeFlags): Promise<void> {
  const options = toServerOptions(flags)
  const stopped = new Promise<string>((resolve) => {
    for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, resolve)
  })
  // A reader such as `head` may close the pipe, which is no reason to stop serving.
  for (const stream of [process.stdout, process.stderr]) stream.on('error', () => undefined)

  const server = await startServer(options)
  const { store, log } = server.services
  try {
    const { name } = await store.read(({ db }) => readSettings(db))
    if (options.name !== undefined && options.name !== name) {
      log.warn(`--name is for a new server. This one stays “${name}” until its owner renames it.`)
    }
    const invites = await inviteLines(server, flags.invite ?? false)
    process.stdout.write([`Listening on ${server.boundUrl}`, ...invites, ''].join('\n'))
    log.info({ signal: await stopped }, 'Shutting down')
  } finally {
    await server.close()
  }
}
