<script setup lang="ts">
import { LoaderCircle } from 'lucide-vue-next'
import { computed } from 'vue'
import type { AccountView } from '../../client/bridge'
import OwnStrip from '../sidebar/OwnStrip.vue'
import ServerSidebar from '../sidebar/ServerSidebar.vue'
import ConversationPane from '../timeline/ConversationPane.vue'
import { narrow } from '../ui/screen'
import UiEmptyState from '../ui/UiEmptyState.vue'
import UpdateNotice from '../updates/UpdateNotice.vue'
import CallPanel from '../voice/CallPanel.vue'
import ConnectionBanner from './ConnectionBanner.vue'
import { useNavigation } from './navigation'
import ServerRail from './ServerRail.vue'
import { t } from './words'

defineProps<{ account: AccountView }>()
const navigation = useNavigation()
const listOnly = computed(() => narrow.value && navigation.pane === 'list')
</script>

<template>
  <div class="screen" :class="narrow && `only-${navigation.pane}`">
    <ServerRail class="rail" />
    <div class="sidebar" :role="listOnly ? 'main' : undefined">
      <h1 v-if="listOnly" class="unseen">{{ account.server.name }}</h1>
      <ServerSidebar :account />
      <UpdateNotice />
    </div>
    <CallPanel class="call" />
    <OwnStrip :key="account.id" class="own" :account />
    <main>
      <ConversationPane
        v-if="navigation.channel"
        :key="`${account.id}/${navigation.channel.id}`"
        :account
        :channel="navigation.channel"
      >
        <ConnectionBanner :account />
      </ConversationPane>
      <template v-else>
        <ConnectionBanner :account />
        <UiEmptyState
          :icon="LoaderCircle"
          :title="t('noConversations')"
          :text="t('noConversationsHint')"
        />
      </template>
    </main>
  </div>
</template>

<style scoped>
.screen {
  display: grid;
  grid-template:
    'rail sidebar main' minmax(0, 1fr)
    'rail call main' auto 'rail own main' auto / 68px clamp(216px, 22vw, 256px) minmax(0, 1fr);
  block-size: 100%;
  background: var(--sidebar);
}
.rail {
  grid-area: rail;
}
.sidebar {
  display: grid;
  grid-area: sidebar;
  grid-template: minmax(0, 1fr) auto / minmax(0, 1fr);
}
.call {
  grid-area: call;
}
.own {
  grid-area: own;
}
main {
  display: flex;
  flex-direction: column;
  grid-area: main;
  min-block-size: 0;
  border-inline-start: 1px solid var(--line);
  background: var(--surface);
}
.only-list {
  grid-template-columns: 68px minmax(0, 1fr) 0;
}
.only-conversation {
  grid-template: 'main' minmax(0, 1fr) 'call' auto / minmax(0, 1fr);
}
.only-list > main,
.only-conversation > :is(.rail, .sidebar, .own) {
  display: none;
}
</style>
