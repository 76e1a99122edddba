<script setup lang="ts">
import { Laptop, ShieldCheck } from 'lucide-vue-next'
import { computed } from 'vue'
import type { AccountView } from '../../client/bridge'
import { everyone } from '../people/directory'
import UiButton from '../ui/UiButton.vue'
import UiEmblem from '../ui/UiEmblem.vue'
import UiNotice from '../ui/UiNotice.vue'
import UiRow from '../ui/UiRow.vue'
import UiSection from '../ui/UiSection.vue'
import { openPrompt } from './prompts'
import SafetyList from './SafetyList.vue'
import WaitingSteps from './WaitingSteps.vue'
import { t } from './words'

const { account } = defineProps<{ account: AccountView }>()

const keys = computed(() => account.encryption)
const met = computed(() =>
  everyone(account)
    .map(({ id }) => id)
    .filter((id) => id !== account.me.id && id in keys.value.people),
)
</script>

<template>
  <p class="muted">{{ t('settings_intro', { server: account.server.name }) }}</p>
  <UiNotice v-if="keys.device.state === 'unavailable'">{{ t('server_old') }}</UiNotice>
  <UiNotice v-else-if="keys.device.state === 'unknown' || account.status.state === 'signed_out'">
    {{ t('device_unknown') }}
  </UiNotice>
  <WaitingSteps
    v-else-if="keys.device.state === 'waiting'"
    :account
    :code="keys.device.code"
    :superseded="keys.device.superseded"
  />
  <template v-else>
    <UiNotice :icon="ShieldCheck">{{ t('device_ready') }}</UiNotice>
    <UiSection v-if="keys.requests.length" :title="t('waiting_devices')">
      <ul>
        <UiRow v-for="{ device_id, name } in keys.requests" :key="device_id" as="li" :title="name">
          <template #lead><UiEmblem :icon="Laptop" :size="34" /></template>
          <UiButton
            small
            :aria-label="t('review_device', { name })"
            @click="openPrompt(account.id, { name: 'request', device_id })"
            >{{ t('review') }}</UiButton
          >
        </UiRow>
      </ul>
    </UiSection>
    <UiSection :title="t('recovery_key')">
      <p class="muted">{{ t(keys.has_recovery_key ? 'key_exists' : 'nudge') }}</p>
      <div class="cluster">
        <UiButton
          small
          :kind="keys.has_recovery_key ? 'plain' : 'primary'"
          @click="openPrompt(account.id, { name: 'recovery_key' })"
          >{{ t(keys.has_recovery_key ? 'replace_key' : 'make_key') }}</UiButton
        >
        <UiButton
          v-if="keys.has_recovery_key"
          small
          @click="openPrompt(account.id, { name: 'recover' })"
          >{{ t('use_recovery_key') }}</UiButton
        >
      </div>
    </UiSection>
    <UiSection :title="t('safety_numbers')">
      <SafetyList v-if="met.length" :account :user-ids="met" />
      <p v-else class="muted">{{ t('safety_nobody') }}</p>
    </UiSection>
    <UiSection :title="t('reset')">
      <p class="muted">{{ t('reset_when') }}</p>
      <div>
        <UiButton small @click="openPrompt(account.id, { name: 'reset' })">{{
          t('reset')
        }}</UiButton>
      </div>
    </UiSection>
  </template>
</template>
