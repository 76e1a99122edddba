<script setup lang="ts">
import { computed } from 'vue'
import type { OutboxEntry } from '../../client/view'
import UiAvatar from '../ui/UiAvatar.vue'
import { formatMoment, formatTime } from '../ui/wording'
import DeliveryNote from './DeliveryNote.vue'
import MessageText from './MessageText'

const { pending } = defineProps<{
  accountId: string
  author: string
  text: string
  time: number
  pending: OutboxEntry | undefined
  startsRun: boolean
  online: boolean
}>()

const status = computed(() => (!pending ? 'sent' : pending.failure ? 'failed' : 'sending'))
</script>

<template>
  <div class="message" :class="{ first: startsRun }" data-message :data-status="status">
    <template v-if="startsRun">
      <UiAvatar class="face" :name="author" :size="36" />
      <p class="byline">
        <strong class="truncate" dir="auto">{{ author }}</strong>
        <time :title="formatMoment(time)">{{ formatTime(time) }}</time>
      </p>
    </template>
    <time v-else class="aside" :title="formatMoment(time)">{{ formatTime(time) }}</time>
    <MessageText class="text" :text />
    <DeliveryNote v-if="pending" :account-id :entry="pending" :online />
  </div>
</template>

<style scoped>
.message {
  position: relative;
  padding-block: 2px;
  padding-inline: 68px 32px;
}
.message:hover {
  background: var(--hover-faint);
}
.first {
  margin-block-start: 12px;
}
.message > .face {
  position: absolute;
  inset-block-start: 5px;
  inset-inline-start: 20px;
}
.byline {
  display: flex;
  align-items: baseline;
  gap: 8px;
}
time {
  color: var(--muted);
  font-size: var(--text-xs);
  white-space: nowrap;
}
.aside {
  position: absolute;
  inset-block-start: 6px;
  inset-inline-start: 0;
  inline-size: 60px;
  font-size: 0.6875rem;
  text-align: end;
  visibility: hidden;
}
.message:hover .aside {
  visibility: visible;
}

/* Clipped, so that towers of combining marks cannot cover other messages. */
.text {
  overflow: clip;
  overflow-clip-margin: 4px;
  inline-size: fit-content;
  max-inline-size: 100%;
  font-size: var(--text-message);
  line-height: 1.47;
  white-space: pre-wrap;
  overflow-wrap: anywhere;
}
[data-status='sending'] .text,
[data-status='failed'] .text {
  color: var(--muted);
}
</style>
