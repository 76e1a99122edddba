import { refAutoReset } from '@vueuse/core'
import { onScopeDispose, watch, type Ref } from 'vue'
import { useApp } from '../bridge/app'
import { lookUp } from '../messages/lookup'
import { useNavigation } from '../shell/navigation'
import { attempt, toast } from '../ui/toasts'
import { t } from './words'

const FLASH_MS = 2500

/** Takes the destinations that are meant for one timeline. Gives the `seq` that is to flash. */
export function useRevealing(
  accountId: string,
  channel_id: string,
  threadId: string | undefined,
  show: (seq: number) => Promise<void>,
): Ref<number | null> {
  const app = useApp()
  const navigation = useNavigation()
  const flashing = refAutoReset<number | null>(null, FLASH_MS)
  let latestVisit = 0

  async function flash(seq: number): Promise<void> {
    await show(seq)
    flashing.value = seq
  }

  async function visit(seq: number): Promise<void> {
    const thisVisit = ++latestVisit
    const cleared = app.account(accountId)?.channels[channel_id]?.cleared_seq ?? 0
    if (seq <= cleared) return toast(t('linkCleared'))
    const { state, message } = await lookUp(accountId, channel_id, seq)
    if (thisVisit !== latestVisit) return
    if (!message) return toast(t(state === 'offline' ? 'linkOffline' : 'linkMissing'), 'danger')
    if (message.deleted) toast(t('linkDeleted'))
    const thread = message.in_thread
    if (!thread) return message.deleted ? show(seq) : flash(seq)

    const isOpen = navigation.panel?.name === 'thread' && navigation.panel.id === thread.id
    navigation.panel = { name: 'thread', ...thread }
    if (!message.deleted) navigation.destination = { channel_id, thread_id: thread.id, seq }
    if (!isOpen) await show(thread.seq)
  }

  watch(
    () => navigation.destination,
    (wanted) => {
      if (wanted?.channel_id !== channel_id || wanted.thread_id !== threadId) return
      navigation.destination = null
      attempt(threadId ? flash(wanted.seq) : visit(wanted.seq))
    },
    { immediate: true },
  )
  onScopeDispose(() => latestVisit++)

  return flashing
}
