<script setup lang="ts">
import type { AccountView } from '../../client/bridge'
import type { Channel } from '../../protocol/channels'
import { useMessage } from '../messages/lookup'
import { useNavigation } from '../shell/navigation'
import ConversationBody from '../timeline/ConversationBody.vue'
import type { ThreadPlace } from '../timeline/source'
import UiPanel from '../ui/UiPanel.vue'
import { t } from './words'

const { account, channel, thread } = defineProps<{
  account: AccountView
  channel: Channel
  thread: ThreadPlace
}>()
const navigation = useNavigation()
const root = useMessage(() => account, channel.id, thread.seq)
</script>

<template>
  <UiPanel :title="t('thread')" @close="navigation.panel = null">
    <ConversationBody :account :channel :thread :root="root.message" />
  </UiPanel>
</template>

<style scoped>
/* Messages scroll right up to the title. */
.side-panel > :deep(.bar) {
  border-block-end: 1px solid var(--line);
}
</style>
