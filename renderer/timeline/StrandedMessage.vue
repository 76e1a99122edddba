<script setup lang="ts">
import { computed } from 'vue'
import type { AccountView } from '../../client/bridge'
import { send } from '../bridge/commands'
import { attempt, toast } from '../ui/toasts'
import UiButton from '../ui/UiButton.vue'
import UiNotice from '../ui/UiNotice.vue'
import { t } from './words'

const { account } = defineProps<{ account: AccountView }>()

// With its conversation or thread gone, a refused message has no timeline in which to show.
const entry = computed(() =>
  account.outbox.find(({ channel_id, failure, in_thread }) => {
    const cleared = in_thread && in_thread.seq <= (account.channels[channel_id]?.cleared_seq ?? 0)
    return failure && (!account.memberships[channel_id] || cleared)
  }),
)

async function copy(text: string): Promise<void> {
  await send('app.copy', { text })
  toast(t('textCopied'))
}
</script>

<template>
  <UiNotice v-if="entry" class="stranded" tone="danger">
    <strong>{{ t(account.memberships[entry.channel_id] ? 'strandedCleared' : 'stranded') }}</strong>
    <p class="truncate">
      <bdi>{{ entry.text }}</bdi>
    </p>
    <template #action>
      <UiButton small @click="attempt(copy(entry.text))">{{ t('copyText') }}</UiButton>
      <UiButton
        small
        @click="
          attempt(send('outbox.discard', { account_id: account.id, client_id: entry.client_id }))
        "
        >{{ t('discard') }}</UiButton
      >
    </template>
  </UiNotice>
</template>

<style scoped>
.stranded {
  margin: 10px 16px 4px;
}
</style>
