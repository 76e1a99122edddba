<script setup lang="ts">
import { LogIn, LogOut } from 'lucide-vue-next'
import { computed } from 'vue'
import type { AccountView } from '../../client/bridge'
import type { Channel } from '../../protocol/channels'
import type { Message } from '../../protocol/messages'
import { nameOf } from '../people/directory'
import { formatMoment, formatTime } from '../ui/wording'
import { t } from './words'

const { account, channel, message, notice } = defineProps<{
  account: AccountView
  channel: Channel
  message: Message
  notice: NonNullable<Message['notice']>
}>()

// Isolated, so that a right-to-left name cannot reorder the sentence around it.
const named = (id: string): string => `\u2068${nameOf(account, id, channel)}\u2069`
const arrival = computed(() => notice.kind === 'joined' || notice.kind === 'added')
</script>

<template>
  <p class="notice fine" data-notice>
    <component :is="arrival ? LogIn : LogOut" :size="15" :class="{ arrival }" aria-hidden="true" />
    <span>
      {{ t(notice.kind, { author: named(message.author_id), name: named(notice.user_id) }) }}
      <time :title="formatMoment(message.created_at)">{{ formatTime(message.created_at) }}</time>
    </span>
  </p>
</template>

<style scoped>
.notice {
  display: flex;
  align-items: center;
  gap: 23px;
  padding-block: 4px;
  padding-inline: 30px 20px;
  overflow-wrap: anywhere;
}
.arrival {
  color: var(--online);
}
time {
  margin-inline-start: 4px;
  font-size: var(--text-xs);
  white-space: nowrap;
}
[dir='rtl'] .notice svg {
  scale: -1 1;
}
@media (max-width: 679px) {
  .notice {
    padding-inline-start: 22px;
  }
}
</style>
