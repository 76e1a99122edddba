import { computed, ref, useTemplateRef, watch, watchEffect, type ComputedRef, type Ref } from 'vue'
import type { AccountView } from '../../client/bridge'
import { onPush, useApp } from '../bridge/app'
import { send } from '../bridge/commands'
import { useNavigation } from '../shell/navigation'
import { attempt } from '../ui/toasts'
import { lastSeq } from './history'
import { usePaging, type Paging } from './paging'
import { toRows, type Row } from './rows'
import { useScrolling } from './scrolling'

export interface Timeline extends Paging {
  rows: ComputedRef<Row[]>
  following: Ref<boolean>
  jumpToLatest: () => void
  afterSending: () => void
}

/** Expects template refs named `scroller` and `content`. */
export function useTimeline(account: () => AccountView, channel_id: string): Timeline {
  const app = useApp()
  const navigation = useNavigation()
  const account_id = account().id
  const membership = computed(() => account().memberships[channel_id])
  const following = ref(true)

  const paging = usePaging({
    fetch: (before_seq, limit) =>
      send('history.page', { account_id, channel_id, before_seq, limit }),
    newest: () => membership.value?.last_seq ?? 0,
    following: () => following.value,
  })
  const { messages, loading, stalled, hasOlder, hasNewer, load } = paging
  const { nearTop, nearBottom, toBottom } = useScrolling(
    useTemplateRef<HTMLElement>('scroller'),
    useTemplateRef<HTMLElement>('content'),
    following,
    () => !hasNewer.value,
  )

  // The line stays where reading left off, although the read marker moves on at once.
  const unreadAfter = ref(membership.value?.unread ? membership.value.read_seq : Infinity)
  const outbox = computed(() => account().outbox)
  const rows = computed(() => {
    const shown = following.value || !hasNewer.value
    const pending = outbox.value.filter((entry) => shown && entry.channel_id === channel_id)
    return toRows(messages.value, pending, account().me.id, unreadAfter.value)
  })

  function jumpToLatest(): void {
    toBottom()
    if (hasNewer.value) void load('latest')
  }

  function afterSending(): void {
    unreadAfter.value = Infinity
    jumpToLatest()
  }

  onPush((push) => {
    if (push.type === 'account' && push.account.id === account_id) paging.reset()
    if (push.type !== 'account_update' || push.account_id !== account_id) return
    if (push.history_reset) {
      following.value = true
      paging.reset()
    }
    const own = push.messages.filter((message) => message.channel_id === channel_id)
    if (own.length) paging.receive(own)
  })

  watch(
    () => account().status.state === 'online',
    (online) => online && paging.resume(),
  )

  void load('latest')
  watchEffect(
    () => {
      if (loading.value || !messages.value.length) return
      const far = (membership.value?.last_seq ?? 0) - lastSeq(messages.value) > 200
      if (hasNewer.value && following.value && far && !stalled.value.latest) void load('latest')
      else if (hasNewer.value && nearBottom.value && !stalled.value.newer) void load('newer')
      else if (hasOlder.value && nearTop.value) void load('older')
    },
    { flush: 'post' },
  )

  const watched = computed(
    () => app.view?.system.attended && !navigation.covered && following.value,
  )
  watch(
    () => membership.value?.unread,
    (unread, before) => {
      if (unread && !before && !watched.value) unreadAfter.value = membership.value?.read_seq ?? 0
    },
  )

  const seenSeq = computed(() => (watched.value ? lastSeq(messages.value) : 0))
  watch(seenSeq, (seq) => {
    if (membership.value && seq > membership.value.read_seq) {
      attempt(send('history.mark_read', { account_id, channel_id, seq }))
    }
  })

  return { ...paging, rows, following, jumpToLatest, afterSending }
}
