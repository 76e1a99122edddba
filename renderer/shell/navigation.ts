import { useLocalStorage } from '@vueuse/core'
import { defineStore } from 'pinia'
import { computed, ref, shallowRef, watch } from 'vue'
import { parseMessageLink } from '../../protocol/text/message-link'
import { useApp } from '../bridge/app'
import { request } from '../bridge/commands'
import { directWith, listConversations } from '../channels/conversations'
import { t } from '../timeline/words'
import { layers } from '../ui/layers'
import { narrow, roomy } from '../ui/screen'
import { toast } from '../ui/toasts'

export type Panel =
  | { name: 'members' | 'pins' | 'search' | 'polls' | 'questions' | 'threads' | 'terminal' }
  | { name: 'thread'; id: string; seq: number }

/** A message to be shown. The timeline that it names takes it, once that is on screen. */
export interface Destination {
  channel_id: string
  thread_id?: string
  seq: number
}

const MEMBERS: Panel = { name: 'members' }

/** Which server, conversation and side panel are open. */
export const useNavigation = defineStore('navigation', () => {
  const app = useApp()
  const accountId = useLocalStorage('open-server', '')
  const channelIds = useLocalStorage<Record<string, string>>('open-conversations', {})
  /** Which of the two a narrow screen shows. */
  const pane = ref<'list' | 'conversation'>('conversation')

  /** The open conversation took the place of one that vanished, and must not catch its typing. */
  const displaced = ref(false)

  const destination = shallowRef<Destination | null>(null)

  const account = computed(() => app.account(accountId.value) ?? app.accounts[0])
  const channel = computed(() => {
    if (!account.value) return undefined
    const { id, channels, memberships } = account.value
    const wanted = channelIds.value[id] ?? ''
    if (memberships[wanted] && channels[wanted]) return channels[wanted]
    return listConversations(account.value).channels[0]
  })

  // Where there is room, the members stand in for whichever other panel is closed.
  const membersBeside = useLocalStorage('members-shown', true)
  const chosen = shallowRef<Panel | null>(null)
  const panel = computed<Panel | null>({
    get: () => {
      const beside = roomy.value && membersBeside.value && channel.value?.kind !== 'dm'
      return chosen.value ?? (beside ? MEMBERS : null)
    },
    set: (next) => {
      const members = roomy.value && (next ?? panel.value)?.name === 'members'
      if (members) membersBeside.value = next !== null
      chosen.value = members ? null : next
    },
  })

  /** Whether the panel takes the timeline's place, for want of room beside it. */
  const panelCovers = computed(() =>
    panel.value?.name === 'members' ? narrow.value : panel.value !== null && !roomy.value,
  )
  /** Whether the timeline and the panel are both out of sight. */
  const covered = computed(() => layers.length > 0 || (narrow.value && pane.value === 'list'))

  watch(
    [() => account.value?.id, () => channel.value?.id],
    ([server], [serverBefore]) => {
      if (chosen.value?.name !== 'search' || server !== serverBefore) chosen.value = null
    },
    { flush: 'sync' },
  )

  function openServer(id: string): void {
    accountId.value = id
  }

  function open(account_id: string, channel_id: string): void {
    openServer(account_id)
    channelIds.value[account_id] = channel_id
    pane.value = 'conversation'
    displaced.value = false
    destination.value = null
    if (panelCovers.value) chosen.value = null
  }

  /** Opens a conversation at a message, and the thread too if the message is a reply in one. */
  function reveal(account_id: string, channel_id: string, seq: number): void {
    const owner = app.account(account_id)
    if (!owner?.memberships[channel_id]) {
      const name = owner?.channels[channel_id]?.name
      return toast(name ? t('linkNotJoined', { name }) : t('linkNoChannel'), 'danger')
    }
    open(account_id, channel_id)
    destination.value = { channel_id, seq }
  }

  /** False if the text is no link to a message. */
  function openMessageLink(text: string): boolean {
    const link = parseMessageLink(text)
    if (!link) return false
    const there = [account.value, ...app.accounts].filter(
      (one) => one?.server.id === link.server_id,
    )
    const owner = there.find((one) => one?.memberships[link.channel_id]) ?? there[0]
    if (owner) reveal(owner.id, link.channel_id, link.seq)
    else toast(t('linkNoServer'), 'danger')
    return true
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

  return {
    account,
    channel,
    pane,
    displaced,
    panel,
    panelCovers,
    covered,
    destination,
    openServer,
    open,
    reveal,
    openMessageLink,
    openDirect,
    step,
  }
})
