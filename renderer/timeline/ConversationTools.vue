<script setup lang="ts">
import {
  Bell,
  ChartBar,
  EllipsisVertical,
  Lock,
  MessageCircleQuestion,
  MessagesSquare,
  Pin,
  Search,
  SlidersHorizontal,
  SquareTerminal,
  Users,
} from 'lucide-vue-next'
import { computed } from 'vue'
import type { AccountView } from '../../client/bridge'
import type { Channel } from '../../protocol/channels'
import { alertItems } from '../channels/alerts'
import AlertsMenu from '../channels/AlertsMenu.vue'
import { openPrompt } from '../encryption/prompts'
import { isEncrypted, isPersonal } from '../encryption/standing'
import { t as encryptionWords } from '../encryption/words'
import { allowed } from '../people/roles'
import { showDialog } from '../shell/dialogs'
import { useNavigation, type Panel } from '../shell/navigation'
import { useTerminalOffer } from '../terminal/offer'
import { unreadThreadsIn } from '../threads/following'
import type { MenuItem, Submenu } from '../ui/menu'
import { narrow } from '../ui/screen'
import UiBadge from '../ui/UiBadge.vue'
import UiIconButton from '../ui/UiIconButton.vue'
import UiMenu from '../ui/UiMenu.vue'
import { t } from './words'

const { account, channel } = defineProps<{ account: AccountView; channel: Channel }>()
const navigation = useNavigation()

const threads = computed(() => unreadThreadsIn(account, channel.id).length)
const terminal = useTerminalOffer(
  () => account,
  () => channel,
)
const panels = computed(() => {
  const shared = channel.kind !== 'dm'
  const all = [
    { name: 'pins', icon: Pin, offered: true },
    { name: 'polls', icon: ChartBar, offered: shared || channel.polls_enabled },
    {
      name: 'questions',
      icon: MessageCircleQuestion,
      offered: channel.questions !== undefined && !isEncrypted(account, channel.id),
    },
    { name: 'terminal', icon: SquareTerminal, offered: terminal.value },
    { name: 'members', icon: Users, offered: shared },
    { name: 'search', icon: Search, offered: true },
  ] as const
  return all.filter(({ offered }) => offered)
})
const settings = computed(() => {
  const adjustable =
    !channel.permanent ||
    allowed(account, 'manage_channels', channel) ||
    allowed(account, 'clear_channels')
  if (channel.kind === 'dm' || !adjustable) return undefined
  const label = t(channel.kind === 'group' ? 'groupSettings' : 'channelSettings')
  return { label, icon: SlidersHorizontal, choose: (): void => showDialog('channel_settings') }
})

function toggle(name: Exclude<Panel['name'], 'thread'>): void {
  navigation.panel = navigation.panel?.name === name ? null : { name }
}

function items(): (MenuItem | Submenu)[] {
  const unread = {
    label: t('threads', { count: threads.value }),
    icon: MessagesSquare,
    choose: (): void => toggle('threads'),
  }
  const encryption = {
    label: encryptionWords('encryption'),
    icon: Lock,
    choose: (): void => openPrompt(account.id, { name: 'conversation', channel_id: channel.id }),
  }
  return [
    ...(threads.value ? [unread] : []),
    ...panels.value.map(({ name, icon }) => ({ label: t(name), icon, choose: () => toggle(name) })),
    { label: t('notifications'), icon: Bell, section: '', items: alertItems(account, channel.id) },
    ...(isPersonal(channel) ? [encryption] : []),
    ...(settings.value ? [settings.value] : []),
  ]
}
</script>

<template>
  <div v-if="narrow" class="counted">
    <UiMenu :items align="end">
      <UiIconButton
        :icon="EllipsisVertical"
        :label="t('more')"
        :aria-description="threads ? t('threads', { count: threads }) : undefined"
      />
    </UiMenu>
    <UiBadge v-if="threads" class="count" :count="threads" />
  </div>
  <div v-else class="tools">
    <span v-if="threads" class="counted">
      <UiIconButton
        :icon="MessagesSquare"
        :label="t('threads', { count: threads })"
        :aria-pressed="navigation.panel?.name === 'threads'"
        @click="toggle('threads')"
      />
      <UiBadge class="count" :count="threads" />
    </span>
    <AlertsMenu :account :channel />
    <UiIconButton
      v-if="settings"
      :icon="settings.icon"
      :label="settings.label"
      @click="settings.choose"
    />
    <UiIconButton
      v-for="{ name, icon } in panels"
      :key="name"
      :icon
      :label="t(name)"
      :aria-pressed="navigation.panel?.name === name"
      @click="toggle(name)"
    />
  </div>
</template>

<style scoped>
.tools {
  display: flex;
  gap: 2px;
}
.counted {
  position: relative;
}
.count {
  position: absolute;
  inset-block-start: calc(var(--target) / 2 - 20px);
  inset-inline-end: calc(var(--target) / 2 - 20px);
  pointer-events: none;
}
</style>
