<script setup lang="ts">
import { Plus, Search, UserPlus, Users } from 'lucide-vue-next'
import { computed } from 'vue'
import type { AccountView } from '../../client/bridge'
import { useApp } from '../bridge/app'
import { listConversations } from '../channels/conversations'
import { allowed } from '../people/roles'
import { showDialog } from '../shell/dialogs'
import { useNavigation } from '../shell/navigation'
import UiButton from '../ui/UiButton.vue'
import UiIconButton from '../ui/UiIconButton.vue'
import ConversationLink from './ConversationLink.vue'
import ServerMenu from './ServerMenu.vue'
import SidebarChannels from './SidebarChannels.vue'
import { t } from './words'

const { account } = defineProps<{ account: AccountView }>()
const app = useApp()
const navigation = useNavigation()
const directs = computed(() => listConversations(account, navigation.channel?.id).directs)
const starting = computed(() => allowed(account, 'direct'))
</script>

<template>
  <nav class="conversations" :aria-label="t('conversations')">
    <ServerMenu :account />
    <div class="lists">
      <button class="switch" @click="showDialog('switcher')">
        <Search :size="15" aria-hidden="true" />
        <span class="truncate">{{ t('switchTo') }}</span>
        <kbd aria-hidden="true">{{
          t(app.view?.system.platform === 'darwin' ? 'switchKeyMac' : 'switchKey')
        }}</kbd>
      </button>
      <UiButton
        v-if="allowed(account, 'invite')"
        class="invite"
        small
        :icon="UserPlus"
        @click="showDialog('invite')"
        >{{ t('invite') }}</UiButton
      >

      <SidebarChannels :account />

      <div v-if="starting || directs.length" class="heading">
        <h2 class="caption">{{ t('directs') }}</h2>
        <template v-if="starting">
          <UiIconButton :icon="Users" :label="t('newGroup')" @click="showDialog('new_group')" />
          <UiIconButton
            :icon="Plus"
            :label="t('newDirect')"
            @click="showDialog('new_direct_message')"
          />
        </template>
      </div>
      <ul v-if="directs.length" :aria-label="t('directs')">
        <ConversationLink v-for="channel in directs" :key="channel.id" :account :channel />
      </ul>
      <UiButton
        v-else-if="starting"
        class="first"
        kind="link"
        small
        @click="showDialog('new_direct_message')"
        >{{ t('writeToSomeone') }}</UiButton
      >
    </div>
  </nav>
</template>

<style scoped>
.conversations {
  --behind: var(--sidebar);
  display: flex;
  flex-direction: column;
}
.lists {
  overflow-y: auto;
  padding: 0 8px 12px;
}
.switch {
  display: flex;
  align-items: center;
  gap: 8px;
  inline-size: 100%;
  block-size: calc(var(--target) - 2px);
  margin-block-start: 10px;
  padding-inline: 11px 9px;
  border-radius: var(--radius);
  background: var(--hover);
  color: var(--muted);
  font-size: var(--text-sm);
}
.switch:hover {
  color: var(--text);
}
kbd {
  margin-inline-start: auto;
  font: var(--text-xs) var(--font);
}
.invite {
  inline-size: 100%;
  margin-block-start: 8px;
}
.heading {
  display: flex;
  align-items: center;
  min-block-size: 32px;
  margin-block-start: 12px;
}
h2,
.lists > .first {
  flex: 1;
  padding-inline: 10px;
}
@media (pointer: coarse) {
  kbd {
    display: none;
  }
}
</style>
