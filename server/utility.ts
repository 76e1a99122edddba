import { toFailure } from '../protocol/errors'
import type {
  ArchiveCommand,
  ArchiveSummary,
  HostCommand,
  HostReport,
  RunnerCommand,
} from '../protocol/hosting'
import type { Link } from '../protocol/links'
import { createBackup } from './backup/create'
import { readArchive } from './backup/read-archive'
import { restoreBackup } from './backup/restore'
import { faultCode } from './faults'
import { issueResetTicket } from './features/auth/resets'
import { BorrowedRunners } from './features/databases/launch'
import { ownerInviteCode } from './features/invites/invites'
import { findOwner } from './features/users/users'
import { Doorway } from './router/doorway'
import { startServer, type RunningServer } from './server'
import { PortTaken } from './transport/listener'

interface ParentPort {
  on(event: 'message', listener: (message: { data: HostCommand | RunnerCommand }) => void): void
  postMessage(report: HostReport): void
}

const PARENT_CHECK_MS = 250
/** Electron drops a message that is still on its way when the process exits. */
const LAST_REPORT_MS = 200

const { parentPort } = process as unknown as { parentPort: ParentPort }
const parentId = process.ppid
const runners = new BorrowedRunners((report) => parentPort.postMessage(report))
let server: RunningServer | undefined
let doorway: Doorway | undefined
let commands: Promise<void> = Promise.resolve()

async function start(command: Extract<HostCommand, { type: 'start' }>): Promise<void> {
  const { data, host, port, name } = command
  server = await startServer({
    data,
    host,
    port,
    name,
    tls: true,
    dualStack: true,
    launchRunner: runners.launch,
  })
  doorway = new Doorway(server, (router) => parentPort.postMessage({ type: 'router', router }))
  doorway.chooseHost(command.link_host)
  parentPort.postMessage({
    type: 'listening',
    address: { url: server.url, pin: server.pin },
    port: server.port,
  })
}

function ownerTicket({ services }: RunningServer, reset: boolean): Promise<Link['ticket']> {
  const { store, limits } = services
  return store.write(async (unit): Promise<Link['ticket']> => {
    const owner = await findOwner(unit.db)
    if (!owner) return { kind: 'join', code: (await ownerInviteCode(unit))! }
    if (!reset) return null
    return { kind: 'reset', code: (await issueResetTicket(unit, owner, limits)).code }
  })
}

async function handleArchive(command: ArchiveCommand): Promise<ArchiveSummary> {
  switch (command.type) {
    case 'backup':
      return createBackup(command.data, command.file, { overwrite: true })
    case 'inspect':
      return readArchive(command.file)
    case 'restore':
      return (await restoreBackup(command.file, command.data, { force: true })).archive
  }
}

async function obey(command: HostCommand): Promise<void> {
  switch (command.type) {
    case 'start':
      if (!server) await start(command)
      return
    case 'link_host':
      return doorway?.chooseHost(command.link_host)
    case 'announce':
      return server?.announce(command.enabled)
    case 'map_ports':
      return doorway?.mapPorts(command.enabled)
    case 'check':
      // Not awaited: other commands must not queue behind a silent router.
      doorway
        ?.check()
        .then((findings) => parentPort.postMessage({ type: 'findings', findings }), fail)
      return
    case 'owner_ticket':
      if (!server) return
      parentPort.postMessage({
        type: 'owner_ticket',
        ticket: await ownerTicket(server, command.reset),
      })
      return
    case 'backup':
    case 'inspect':
    case 'restore':
      parentPort.postMessage({ type: 'archive', archive: await handleArchive(command) })
      return
    case 'stop':
      await Promise.all([doorway?.close(), server?.close()])
      process.exit(0)
  }
}

async function fail(error: unknown): Promise<void> {
  await Promise.allSettled([doorway?.close(), server?.close()])
  const cause = error instanceof PortTaken ? 'port_taken' : 'other'
  parentPort.postMessage({ type: 'failed', cause, message: toFailure(error).message })
  await new Promise((resolve) => setTimeout(resolve, LAST_REPORT_MS))
  process.exit(1)
}

function enqueue(command: HostCommand): void {
  commands = commands.then(() => obey(command)).catch(fail)
}

/** An orphan gets a new parent on Linux and macOS, and keeps the dead one's id on Windows. */
function parentIsGone(): boolean {
  try {
    process.kill(parentId, 0)
    return process.ppid !== parentId
  } catch (error) {
    return faultCode(error) === 'ESRCH' || process.ppid !== parentId
  }
}

// Runners are heard out of turn, as stopping waits for them.
parentPort.on('message', ({ data }) =>
  data.type === 'runner' ? runners.hear(data) : enqueue(data),
)
process.on('SIGTERM', () => enqueue({ type: 'stop' }))
// The log's pipe breaks when the app dies, which must not cut the shutdown short.
process.stderr.on('error', () => undefined)
setInterval(() => {
  if (!parentIsGone()) return
  runners.abandon()
  enqueue({ type: 'stop' })
}, PARENT_CHECK_MS)
