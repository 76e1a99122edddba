<script setup lang="ts">
import { Check, MessagesSquare } from 'lucide-vue-next'
import { computed, ref } from 'vue'
import type { AccountView } from '../../client/bridge'
import type { Channel } from '../../protocol/channels'
import { markThreadsRead } from '../channels/reading'
import MessageGist from '../messages/MessageGist.vue'
import { useNavigation } from '../shell/navigation'
import { attempt } from '../ui/toasts'
import UiButton from '../ui/UiButton.vue'
import UiEmptyState from '../ui/UiEmptyState.vue'
import UiPanel from '../ui/UiPanel.vue'
import { unreadThreadsIn } from './following'
import { t } from './words'

/** Each may cost a request for its first message. */
const AT_ONCE = 30

const { account, channel } = defineProps<{ account: AccountView; channel: Channel }>()
const navigation = useNavigation()
const threads = computed(() => unreadThreadsIn(account, channel.id))
const listed = ref(AT_ONCE)
</script>

<template>
  <UiPanel :title="t('unreadThreads')" @close="navigation.panel = null">
    <ul v-if="threads.length" class="cards">
      <li v-for="{ thread_id, root_seq, unread } in threads.slice(0, listed)" :key="thread_id">
        <button
          type="button"
          class="thread"
          @click="navigation.panel = { name: 'thread', id: thread_id, seq: root_seq }"
        >
          <MessageGist :account :channel :seq="root_seq" />
          <strong>{{ t('newReplies', { count: unread }) }}</strong>
        </button>
      </li>
      <li class="cluster">
        <UiButton v-if="threads.length > listed" small @click="listed += AT_ONCE">
          {{ t('showMore') }}
        </UiButton>
        <UiButton small :icon="Check" @click="attempt(markThreadsRead(account.id, threads))">
          {{ t('markAllRead') }}
        </UiButton>
      </li>
    </ul>
    <UiEmptyState
      v-else
      :icon="MessagesSquare"
      :title="t('caughtUp')"
      :text="t('caughtUpAdvice')"
    />
  </UiPanel>
</template>

<style scoped>
ul {
  padding: 12px;
}
.thread {
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  gap: 4px;
  inline-size: 100%;
  padding: 10px 12px;
  border: 1px solid var(--line);
  border-radius: var(--radius);
  background: var(--raised);
}
.thread:hover {
  border-color: var(--line-strong);
}
strong {
  color: var(--accent);
  font-size: var(--text-sm);
}
</style>
