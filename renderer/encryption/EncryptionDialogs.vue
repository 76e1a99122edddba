<script setup lang="ts">
import { computed } from 'vue'
import { useApp } from '../bridge/app'
import ConversationDialog from './ConversationDialog.vue'
import LastDeviceDialog from './LastDeviceDialog.vue'
import { closePrompt, prompts } from './prompts'
import RecoverDialog from './RecoverDialog.vue'
import RecoveryKeyDialog from './RecoveryKeyDialog.vue'
import RequestDialog from './RequestDialog.vue'
import ResetDialog from './ResetDialog.vue'
import SafetyDialog from './SafetyDialog.vue'
import WaitingDialog from './WaitingDialog.vue'

const PLAIN = {
  waiting: WaitingDialog,
  recover: RecoverDialog,
  reset: ResetDialog,
  recovery_key: RecoveryKeyDialog,
}

const app = useApp()
const shown = computed(() =>
  prompts.value.flatMap((prompt) => {
    const account = app.account(prompt.account_id)
    return account ? [{ prompt, account, key: JSON.stringify(prompt) }] : []
  }),
)
</script>

<template>
  <template v-for="{ prompt, account, key } in shown" :key="key">
    <ConversationDialog
      v-if="prompt.name === 'conversation'"
      :account
      :channel-id="prompt.channel_id"
      @close="closePrompt(prompt)"
    />
    <SafetyDialog
      v-else-if="prompt.name === 'safety_number'"
      :account
      :user-id="prompt.user_id"
      @close="closePrompt(prompt)"
    />
    <RequestDialog
      v-else-if="prompt.name === 'request'"
      :account
      :device-id="prompt.device_id"
      @close="closePrompt(prompt)"
    />
    <LastDeviceDialog
      v-else-if="prompt.name === 'last_device'"
      :account
      :verb="prompt.verb"
      @proceed="prompt.proceed"
      @close="closePrompt(prompt)"
    />
    <component :is="PLAIN[prompt.name]" v-else :account @close="closePrompt(prompt)" />
  </template>
</template>
