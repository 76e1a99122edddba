import { useLocalStorage } from '@vueuse/core'
import { defineStore } from 'pinia'
import { computed, ref } from 'vue'
import { useApp } from '../bridge/app'
import { request } from '../bridge/commands'
import { directWith, listConversations } from '../channels/conversations'
import { layers } from '../ui/layers'
import { narrow, roomy } from '../ui/screen'

/** Which server and conversation are open. */
export const useNavigation = defineStore('navigation', () => {
  const app = useApp()
  const accountId = useLocalStorage('open-server', '')
  const channelIds = useLocalStorage<Record<string, string>>('open-conversations', {})
  /** Which of the two a narrow screen shows. */
  const pane = ref<'list' | 'conversation'>('conversation')

  const membersBeside = useLocalStorage('members-shown', true)
  const membersOver = ref(false)
  const membersShown = computed({
    get: () => (roomy.value ? membersBeside : membersOver).value,
    set: (shown) => ((roomy.value ? membersBeside : membersOver).value = shown),
  })

  const account = computed(() => app.account(accountId.value) ?? app.accounts[0])
  const channel = computed(() => {
    if (!account.value) return undefined
    const { id, channels, memberships } = account.value
    const wanted = channelIds.value[id] ?? ''
    if (memberships[wanted] && channels[wanted]) return channels[wanted]
    return listConversations(account.value).channels[0]
  })

  const covered = computed(
    () => layers.length > 0 || (narrow.value && (pane.value === 'list' || membersOver.value)),
  )

  function openServer(id: string): void {
    accountId.value = id
  }

  function open(account_id: string, channel_id: string): void {
    openServer(account_id)
    channelIds.value[account_id] = channel_id
    pane.value = 'conversation'
    membersOver.value = false
  }

  async function openDirect(account_id: string, user_id: string): Promise<void> {
    const owner = app.account(account_id)
    // One that exists opens offline too.
    const direct =
      (owner && directWith(owner, user_id)) ??
      (await request(account_id, 'dm.open', { user_id })).channel
    open(account_id, direct.id)
  }

  function step(by: 1 | -1): void {
    if (!account.value) return
    const { channels, directs } = listConversations(account.value, channel.value?.id)
    const all = [...channels, ...directs]
    const next = all.at((all.findIndex(({ id }) => id === channel.value?.id) + by) % all.length)
    if (next) open(account.value.id, next.id)
  }

  return { account, channel, pane, membersShown, covered, openServer, open, openDirect, step }
})
