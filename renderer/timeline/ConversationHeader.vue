<script setup lang="ts">
import {
  ArrowLeft,
  ChartBar,
  MessagesSquare,
  Phone,
  Pin,
  Search,
  SlidersHorizontal,
  Users,
} from 'lucide-vue-next'
import { computed } from 'vue'
import type { AccountView } from '../../client/bridge'
import type { Channel } from '../../protocol/channels'
import AlertsMenu from '../channels/AlertsMenu.vue'
import ChannelEmblem from '../channels/ChannelEmblem.vue'
import { partnerOf, titleOf } from '../channels/conversations'
import { describePerson, nameOf } from '../people/directory'
import { allowed } from '../people/roles'
import { showDialog } from '../shell/dialogs'
import { useNavigation, type Panel } from '../shell/navigation'
import { unreadThreadsIn } from '../threads/following'
import { narrow } from '../ui/screen'
import UiBadge from '../ui/UiBadge.vue'
import UiButton from '../ui/UiButton.vue'
import UiIconButton from '../ui/UiIconButton.vue'
import { useCall } from '../voice/call'
import RoomButton from '../voice/RoomButton.vue'
import { t } from './words'

const { account, channel } = defineProps<{ account: AccountView; channel: Channel }>()
const navigation = useNavigation()
const { phone } = useCall()

const partner = computed(() =>
  channel.kind === 'dm' ? account.users[partnerOf(account, channel)] : undefined,
)
const about = computed(() =>
  partner.value ? describePerson(account, partner.value) : channel.description,
)
const threads = computed(() => unreadThreadsIn(account, channel.id).length)
const buttons = computed(() => {
  const shared = channel.kind !== 'dm'
  const all = [
    { name: 'pins', icon: Pin, offered: true },
    { name: 'polls', icon: ChartBar, offered: shared || channel.polls_enabled },
    { name: 'members', icon: Users, offered: shared },
    { name: 'search', icon: Search, offered: true },
  ] as const
  return all.filter(({ offered }) => offered)
})

function toggle(name: Exclude<Panel['name'], 'thread'>): void {
  navigation.panel = navigation.panel?.name === name ? null : { name }
}
</script>

<template>
  <header>
    <UiIconButton
      v-if="narrow"
      :icon="ArrowLeft"
      :label="t('back')"
      @click="navigation.pane = 'list'"
    />
    <ChannelEmblem :account :channel :size="partner || channel.kind === 'group' ? 26 : 18" />
    <h1 class="truncate" dir="auto">{{ channel.name || titleOf(account, channel) }}</h1>
    <p class="fine truncate" :title="about">
      <bdi>{{ about }}</bdi>
    </p>

    <UiButton
      v-if="partner && partner.id !== account.me.id"
      small
      :icon="Phone"
      :aria-label="t('callPerson', { name: nameOf(account, partner.id) })"
      :disabled="account.status.state !== 'online' || phone.engaged"
      @click="phone.dial(account.id, partner.id)"
      >{{ t('call') }}</UiButton
    >
    <RoomButton v-if="channel.kind === 'group' || channel.voice" :account :channel />
    <div class="tools">
      <span v-if="threads" class="threads">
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
        v-if="
          channel.kind !== 'dm' &&
          (!channel.permanent || allowed(account, 'manage_channels', channel))
        "
        :icon="SlidersHorizontal"
        :label="t(channel.kind === 'group' ? 'groupSettings' : 'channelSettings')"
        @click="showDialog('channel_settings')"
      />
      <UiIconButton
        v-for="{ name, icon } in buttons"
        :key="name"
        :icon
        :label="t(name)"
        :aria-pressed="navigation.panel?.name === name"
        @click="toggle(name)"
      />
    </div>
  </header>
</template>

<style scoped>
header {
  display: flex;
  flex: none;
  align-items: center;
  gap: 8px;
  block-size: var(--bar-height);
  padding-inline: 20px 12px;
  border-block-end: 1px solid var(--line);
}
h1 {
  font-size: var(--text-message);
}
p {
  flex: 1;
  padding-inline-start: 4px;
}
.tools {
  display: flex;
  gap: 2px;
}
.threads {
  position: relative;
}
.count {
  position: absolute;
  inset-block-start: -4px;
  inset-inline-end: -4px;
  pointer-events: none;
}
[dir='rtl'] header :deep(.lucide-arrow-left) {
  scale: -1 1;
}
</style>
