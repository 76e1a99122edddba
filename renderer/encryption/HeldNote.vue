<script setup lang="ts">
import { computed } from 'vue'
import type { AccountView } from '../../client/bridge'
import type { OutboxEntry } from '../../client/view'
import { send } from '../bridge/commands'
import { attempt } from '../ui/toasts'
import UiButton from '../ui/UiButton.vue'
import { showSafetyNumber } from './people'
import { openPrompt } from './prompts'
import { t } from './words'

const { account, entry } = defineProps<{
  account: AccountView
  entry: OutboxEntry
  reason: 'not_approved' | 'identity_changed'
}>()

const changedId = computed(() => account.encryption.conversations[entry.channel_id]?.changed[0])

function discard(): void {
  attempt(send('outbox.discard', { account_id: account.id, client_id: entry.client_id }))
}
</script>

<template>
  <p class="held cluster">
    {{ t(`held_${reason}`) }}
    <UiButton
      v-if="reason === 'not_approved'"
      kind="link"
      small
      @click="openPrompt(account.id, { name: 'waiting' })"
      >{{ t('approve_this') }}</UiButton
    >
    <UiButton v-else-if="changedId" kind="link" small @click="showSafetyNumber(account, changedId)">
      {{ t('review') }}
    </UiButton>
    <UiButton kind="link" small @click="discard">{{ t('discard') }}</UiButton>
  </p>
</template>

<style scoped>
.held {
  gap: 0 8px;
  color: var(--warning);
  font-size: var(--text-xs);
}
</style>
