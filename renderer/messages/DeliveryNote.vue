<script setup lang="ts">
import { CircleAlert, Clock } from 'lucide-vue-next'
import type { OutboxEntry } from '../../client/view'
import { send } from '../bridge/commands'
import { attempt } from '../ui/toasts'
import UiButton from '../ui/UiButton.vue'
import { t } from './words'

const { accountId, entry } = defineProps<{
  accountId: string
  entry: OutboxEntry
  online: boolean
}>()

function decide(command: 'outbox.retry' | 'outbox.discard'): void {
  attempt(send(command, { account_id: accountId, client_id: entry.client_id }))
}
</script>

<template>
  <p v-if="entry.failure" class="note cluster failed">
    <CircleAlert :size="14" aria-hidden="true" />
    {{ t('notSent', { reason: entry.failure.message }) }}
    <UiButton kind="link" small @click="decide('outbox.retry')">{{ t('retry') }}</UiButton>
    <UiButton kind="link" small @click="decide('outbox.discard')">{{ t('discard') }}</UiButton>
  </p>
  <p v-else-if="!online" class="note cluster muted">
    <Clock :size="13" aria-hidden="true" />{{ t('waiting') }}
  </p>
  <!-- Out of the flow, so that the timeline does not jump when it goes a moment later. -->
  <Clock v-else class="sending muted" :size="13" role="img" :aria-label="t('sending')" />
</template>

<style scoped>
.note {
  gap: 0 8px;
  font-size: var(--text-xs);
}
.failed {
  position: relative;
  padding-inline-start: 20px;
  color: var(--danger);
}
/* Beside the first line, however many the reason takes. */
.failed > svg {
  position: absolute;
  inset-block-start: 2px;
  inset-inline-start: 0;
}
.sending {
  position: absolute;
  inset-block-end: 4px;
  inset-inline-end: -18px;
}
</style>
