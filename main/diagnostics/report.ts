import { readdir, readFile } from 'node:fs/promises'
import { homedir, release } from 'node:os'
import { join } from 'node:path'
import type { AccountView, AppView } from '../../client/bridge'

/** Field by field, so that nothing which is added to the view gets in by accident. */
function describeAccount(account: AccountView): object {
  const { id, hosted, status, outbox, call } = account
  return {
    id,
    hosted,
    status: status.state,
    failure: status.state === 'offline' ? status.failure.code : undefined,
    role: account.me.role,
    users: Object.keys(account.users).length,
    conversations: Object.keys(account.memberships).length,
    outbox: outbox.map(({ failure }) => failure?.code ?? 'waiting'),
    call: call.state,
  }
}

async function readLogs(folder: string): Promise<string[]> {
  const names = await readdir(folder).catch(() => [])
  const logs = names.filter((name) => name.endsWith('.log')).sort()
  return Promise.all(
    logs.map(async (name) => `== ${name} ==\n${await readFile(join(folder, name), 'utf8')}`),
  )
}

/** Plain text that a person can read before passing it on. It holds no secret and no message. */
export async function writeUp(view: AppView, logFolder: string): Promise<string> {
  const { electron, chrome, node } = process.versions
  const { status, reach, port, addresses } = view.hosting
  const state = {
    made_at: new Date().toISOString(),
    system: { ...view.system, release: release(), arch: process.arch, electron, chrome, node },
    settings: view.settings,
    hosting: { status: status.state, reach, port, addresses: addresses.map(({ scope }) => scope) },
    accounts: view.accounts.map(describeAccount),
  }
  const parts = ['== Parlor diagnostics ==', JSON.stringify(state, null, 2), '']
  const text = [...parts, ...(await readLogs(logFolder))].join('\n')
  const home = JSON.stringify(homedir()).slice(1, -1)
  return home.length > 1 ? text.replaceAll(home, '~') : text
}
