import { defineStore } from 'pinia'
import { computed, ref, shallowReactive, watch } from 'vue'
import type { Message } from '../../protocol/messages'
import { onPush } from '../bridge/app'
import { request } from '../bridge/commands'
import { isEncrypted } from '../encryption/standing'
import { useNavigation } from '../shell/navigation'
import { useAnswers } from '../ui/answers'
import { askable } from './filters'
import { limitTo, reachIn, timeZone } from './reach'

/** Bounds the messages that a search holds in memory. */
const MOST_PAGES = 20

/** Lives apart from its panel, which is drawn anew whenever a hit opens another conversation. */
export const useSearch = defineStore('search', () => {
  const navigation = useNavigation()
  const query = ref('')
  const wantsFocus = ref(false)
  const scrolled = ref(0)
  /** The filter with which the query began, if it was begun in an encrypted conversation. */
  const limit = ref('')
  /** Newer copies of hits. One may overtake the page that holds the older. */
  const changed = shallowReactive(new Map<string, Message>())

  const open = computed(() => navigation.panel?.name === 'search')
  const sought = computed(() => askable(query.value))
  const online = computed(() => navigation.account?.status.state === 'online')
  const reach = computed(() => navigation.account && reachIn(navigation.account, sought.value))
  /** Whether this device has a part in the answer, which it can give without the server. */
  const local = computed(() => {
    const { server = true, localIds = [] } = reach.value ?? {}
    return !server || localIds.length > 0
  })

  const answers = useAnswers(
    () => (open.value && sought.value && (online.value || local.value) ? sought.value : null),
    (after) =>
      request(navigation.account?.id ?? '', 'message.search', {
        query: sought.value,
        time_zone: timeZone(),
        after,
      }),
  )
  const answered = computed(
    () => new Map(answers.pages.flatMap(({ messages }) => messages.map((one) => [one.id, one]))),
  )

  const hits = computed(() =>
    [...answered.value.values()]
      .map((hit) => {
        const newer = changed.get(hit.id)
        return newer && newer.revision > hit.revision ? newer : hit
      })
      .filter(({ deleted, channel_id, seq }) => {
        const { memberships = {}, channels = {} } = navigation.account ?? {}
        return !deleted && memberships[channel_id] && seq > (channels[channel_id]?.cleared_seq ?? 0)
      }),
  )
  const older = computed(() => {
    if (!answers.pages.at(-1)?.next) return 'none'
    return answers.pages.length < MOST_PAGES ? 'offered' : 'too_many'
  })

  onPush((push) => {
    if (push.type !== 'account_update' || push.account_id !== navigation.account?.id) return
    if (push.history_reset) void answers.ask()
    for (const message of push.messages) {
      if (answers.awaited || answered.value.has(message.id)) changed.set(message.id, message)
    }
  })

  watch(answered, (kept) => {
    for (const id of changed.keys()) if (!kept.has(id)) changed.delete(id)
  })
  watch(sought, () => (scrolled.value = 0))
  watch(open, (opened) => (opened ? prepare() : (wantsFocus.value = false)), { flush: 'sync' })
  watch([online, () => navigation.account?.search_index], ([now, index], [before, indexBefore]) => {
    const grown = index !== indexBefore && index !== 'filling' && answers.pages.length <= 1
    const reachChanged = now !== before && reach.value?.server
    if (local.value && (grown || reachChanged)) void answers.ask()
  })
  watch(
    () => navigation.account?.id,
    () => (query.value = ''),
  )

  /** What is typed in an encrypted conversation is likely to be from it, and not for the server. */
  function prepare(): void {
    const { account, channel } = navigation
    const before = limit.value
    const encrypted = account && channel && isEncrypted(account, channel.id)
    limit.value = encrypted ? limitTo(account, channel) : ''
    if (!query.value.startsWith(limit.value)) query.value = limit.value
    else if (!encrypted && before && query.value.startsWith(before.trim())) query.value = ''
    wantsFocus.value = true
  }

  function begin(): void {
    navigation.pane = 'conversation'
    navigation.panel = { name: 'search' }
    prepare()
  }

  return {
    query,
    limit,
    sought,
    online,
    reach,
    local,
    answers,
    hits,
    older,
    wantsFocus,
    scrolled,
    begin,
  }
})
