<script setup lang="ts">
import { KeyRound, WifiOff } from 'lucide-vue-next'
import type { AccountView } from '../../client/bridge'
import UiButton from '../ui/UiButton.vue'
import UiNotice from '../ui/UiNotice.vue'
import UiSection from '../ui/UiSection.vue'
import CodeGroups from './CodeGroups.vue'
import { openPrompt } from './prompts'
import { t } from './words'

defineProps<{ account: AccountView; code: string; superseded: boolean }>()
</script>

<template>
  <UiNotice v-if="superseded" tone="warning">{{ t('superseded_advice') }}</UiNotice>
  <p>{{ t('waiting_how') }} {{ t('channels_work') }}</p>
  <CodeGroups :label="t('own_code')" :code />
  <UiNotice v-if="account.status.state !== 'online'" tone="warning" :icon="WifiOff">
    {{ t('waiting_offline') }}
  </UiNotice>
  <UiSection :title="t('no_device_at_hand')">
    <p v-if="!account.encryption.has_recovery_key" class="muted">{{ t('no_key_made') }}</p>
    <div class="ways cluster">
      <UiButton
        v-if="account.encryption.has_recovery_key"
        :icon="KeyRound"
        @click="openPrompt(account.id, { name: 'recover' })"
        >{{ t('use_recovery_key') }}</UiButton
      >
      <UiButton kind="link" @click="openPrompt(account.id, { name: 'reset' })">
        {{ t(account.encryption.has_recovery_key ? 'lost_both' : 'lost_devices') }}
      </UiButton>
    </div>
  </UiSection>
</template>

<style scoped>
.ways {
  column-gap: 16px;
}
</style>
