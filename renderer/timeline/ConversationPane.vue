<script setup lang="ts">
import { useTemplateRef } from 'vue'
import type { AccountView } from '../../client/bridge'
import type { Channel } from '../../protocol/channels'
import MessageComposer from '../composer/MessageComposer.vue'
import MembersPanel from '../people/MembersPanel.vue'
import { useNavigation } from '../shell/navigation'
import { narrow } from '../ui/screen'
import ConversationHeader from './ConversationHeader.vue'
import MessageTimeline from './MessageTimeline.vue'
import StrandedMessage from './StrandedMessage.vue'

defineProps<{ account: AccountView; channel: Channel }>()
const navigation = useNavigation()
const timeline = useTemplateRef<{ afterSending: () => void }>('timeline')
</script>

<template>
  <ConversationHeader :account :channel />
  <slot />
  <StrandedMessage :account />
  <div class="panes" :class="{ narrow }">
    <div class="talk">
      <MessageTimeline ref="timeline" :account :channel />
      <MessageComposer :account :channel @sent="timeline?.afterSending()" />
    </div>
    <MembersPanel
      v-if="navigation.membersShown && channel.kind !== 'dm'"
      class="side"
      :account
      :channel
    />
  </div>
</template>

<style scoped>
.panes {
  position: relative;
  display: flex;
  flex: 1;
  min-block-size: 0;
}
.talk {
  display: flex;
  flex: 1;
  flex-direction: column;
  min-inline-size: 0;
}
.side {
  flex: none;
  inline-size: clamp(200px, 20vw, 240px);
}
.narrow .side {
  position: absolute;
  inset: 0;
  inline-size: auto;
}
</style>
