<script setup lang="ts">
import { Compass, Plus, UserPlus } from 'lucide-vue-next'
import { computed } from 'vue'
import type { AccountView } from '../../client/bridge'
import { listConversations } from '../channels/conversations'
import { mayInvite } from '../people/roles'
import { showDialog } from '../shell/dialogs'
import { useNavigation } from '../shell/navigation'
import UiButton from '../ui/UiButton.vue'
import UiIconButton from '../ui/UiIconButton.vue'
import ConversationLink from './ConversationLink.vue'
import ServerMenu from './ServerMenu.vue'

const { account } = defineProps<{ account: AccountView }>()
const navigation = useNavigation()
const listed = computed(() => listConversations(account, navigation.channel?.id))
</script>

<template>
  <nav class="conversations" aria-label="Conversations">
    <ServerMenu :account />
    <div class="lists">
      <UiButton
        v-if="mayInvite(account)"
        class="invite"
        small
        :icon="UserPlus"
        @click="showDialog('invite')"
        >Invite people</UiButton
      >

      <div class="heading">
        <h2 class="caption">Channels</h2>
        <UiIconButton
          :icon="Compass"
          label="Browse channels"
          @click="showDialog('browse_channels')"
        />
        <UiIconButton :icon="Plus" label="New channel" @click="showDialog('new_channel')" />
      </div>
      <ul aria-label="Channels">
        <ConversationLink v-for="channel in listed.channels" :key="channel.id" :account :channel />
      </ul>

      <div class="heading">
        <h2 class="caption">Direct messages</h2>
        <UiIconButton
          :icon="Plus"
          label="New direct message"
          @click="showDialog('new_direct_message')"
        />
      </div>
      <ul v-if="listed.directs.length" aria-label="Direct messages">
        <ConversationLink v-for="channel in listed.directs" :key="channel.id" :account :channel />
      </ul>
      <UiButton v-else class="first" kind="link" small @click="showDialog('new_direct_message')"
        >Write to someone</UiButton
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
.invite {
  inline-size: 100%;
  margin-block-start: 12px;
}
.heading {
  display: flex;
  align-items: center;
  margin-block-start: 12px;
}
h2,
.lists > .first {
  flex: 1;
  padding-inline: 10px;
}
</style>
