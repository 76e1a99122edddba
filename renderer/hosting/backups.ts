import type { ArchiveSummary } from '../../protocol/hosting'
import { useApp } from '../bridge/app'
import { send } from '../bridge/commands'
import { useJoining } from '../join/joining'
import { askFirst } from '../ui/confirm'
import { toast } from '../ui/toasts'
import { counted, formatMoment } from '../ui/wording'
import { describeCutOff } from './cut-off'

function contentsOf({ users, messages }: ArchiveSummary): string {
  return `${counted(users, 'account')} and ${counted(messages, 'message')}`
}

export async function backUp(): Promise<void> {
  const archive = await send('hosting.back_up', {})
  if (archive) toast(`Backed up ${contentsOf(archive)}.`)
}

/** Asks for a backup, says what restoring it would do, and does it on a yes. */
export async function restore(): Promise<void> {
  const app = useApp()
  const joining = useJoining()
  const archive = await send('hosting.choose_backup', {})
  if (!archive) return

  const { exists, status } = app.view?.hosting ?? {}
  askFirst({
    title: `Restore ${archive.server_name}?`,
    text: [
      `This backup of ${formatMoment(archive.created_at)} holds ${contentsOf(archive)}.`,
      exists
        ? 'It replaces the server on this computer, whose data is kept aside in the data folder.'
        : 'This computer will host it.',
      status?.state === 'running' && describeCutOff(app.accounts),
    ]
      .filter(Boolean)
      .join(' '),
    verb: 'Restore',
    work: async () => {
      await send('hosting.restore', {})
      toast(`${archive.server_name} is restored and running.`)
      const known = app.accounts.some((one) => one.hosted && one.server.id === archive.server_id)
      if (!known) joining.host()
    },
  })
}
