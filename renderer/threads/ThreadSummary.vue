<script setup lang="ts">
import { computed } from 'vue'
import type { AccountView } from '../../client/bridge'
import type { Message } from '../../protocol/messages'
import PersonAvatar from '../people/PersonAvatar.vue'
import { useNavigation } from '../shell/navigation'
import { formatMoment, formatTime, sameDay } from '../ui/wording'
import { t } from './words'

const { account, message } = defineProps<{ account: AccountView; message: Message }>()
const navigation = useNavigation()

const unread = computed(() => account.threads[message.id]?.unread ?? 0)
// With the thread closed, this is the only place where a reply that is stuck can show.
const unsent = computed(
  () =>
    account.outbox.filter(
      ({ in_thread, failure }) =>
        in_thread?.id === message.id && (failure ?? account.status.state !== 'online'),
    ).length,
)
const when = (time: number): string => (sameDay(time, Date.now()) ? formatTime : formatMoment)(time)
</script>

<template>
  <button
    v-if="message.thread?.count || unsent"
    type="button"
    class="summary"
    @click="navigation.panel = { name: 'thread', id: message.id, seq: message.seq }"
  >
    <template v-if="message.thread?.count">
      <span class="faces" aria-hidden="true">
        <PersonAvatar
          v-for="id in message.thread.author_ids"
          :key="id"
          :account
          :user-id="id"
          :size="20"
        />
      </span>
      <strong>{{ t('replies', { count: message.thread.count }) }}</strong>
      <span v-if="unread" class="new">{{ t('new', { count: unread }) }}</span>
      <span class="muted truncate">{{
        t('lastReply', { moment: when(message.thread.last_at) })
      }}</span>
    </template>
    <span v-if="unsent" class="unsent">{{ t('unsent', { count: unsent }) }}</span>
  </button>
</template>

<style scoped>
.summary {
  display: flex;
  align-items: center;
  gap: 8px;
  max-inline-size: 100%;
  margin-block: 2px;
  margin-inline-start: -5px;
  padding-block: 3px;
  padding-inline: 4px 10px;
  border: 1px solid transparent;
  border-radius: var(--radius);
  font-size: var(--text-sm);
  white-space: nowrap;
}
.summary:hover {
  border-color: var(--line);
  background: var(--raised);
}
.faces {
  display: flex;
  gap: 3px;
}
strong {
  color: var(--accent);
}
.new {
  padding-inline: 7px;
  border-radius: 9px;
  background: var(--amber);
  color: var(--on-amber);
  font-size: var(--text-xs);
  font-weight: 650;
}
.unsent {
  color: var(--danger);
}
@media (pointer: coarse) {
  .summary {
    min-block-size: var(--target);
  }
}
</style>
