import type { ArchiveSummary } from '../../protocol/hosting'
import { useApp } from '../bridge/app'
import { send } from '../bridge/commands'
import { useJoining } from '../join/joining'
import { askFirst } from '../ui/confirm'
import { toast } from '../ui/toasts'
import { formatList, formatMoment } from '../ui/wording'
import { describeCutOff } from './cut-off'
import { t } from './words'

function contentsOf({ users, messages }: ArchiveSummary): string {
  return formatList([t('accounts', { count: users }), t('messages', { count: messages })])
}

export async function backUp(): Promise<void> {
  const archive = await send('hosting.back_up', {})
  if (archive) toast(t('backed_up', { contents: contentsOf(archive) }))
}

/** Asks for a backup, says what restoring it would do, and does it on a yes. */
export async function restore(): Promise<void> {
  const app = useApp()
  const joining = useJoining()
  const archive = await send('hosting.choose_backup', {})
  if (!archive) return

  const { exists, status } = app.view?.hosting ?? {}
  askFirst({
    title: t('restore_question', { server: archive.server_name }),
    text: [
      t('backup_holds', { time: formatMoment(archive.created_at), contents: contentsOf(archive) }),
      exists ? t('restore_replaces') : t('restore_hosts'),
      status?.state === 'running' && describeCutOff(app.accounts),
    ]
      .filter(Boolean)
      .join(' '),
    verb: t('restore'),
    work: async () => {
      await send('hosting.restore', {})
      toast(t('restored', { server: archive.server_name }))
      const known = app.accounts.some((one) => one.hosted && one.server.id === archive.server_id)
      if (!known) joining.host()
    },
  })
}
