<script setup lang="ts">
import { KeyRound, Laptop, Lock } from 'lucide-vue-next'
import { computed } from 'vue'
import type { AccountView } from '../../client/bridge'
import type { Channel } from '../../protocol/channels'
import UiButton from '../ui/UiButton.vue'
import UiNotice from '../ui/UiNotice.vue'
import ConversationWarnings from './ConversationWarnings.vue'
import { isHidden } from './hidden'
import HideButton from './HideButton.vue'
import { openPrompt } from './prompts'
import { isEncrypted, isolated, isReady, lacksRecovery } from './standing'
import { t } from './words'

const { account, channel = undefined } = defineProps<{ account: AccountView; channel?: Channel }>()

const device = computed(() => account.encryption.device)
const inside = computed(() => channel !== undefined && isEncrypted(account, channel.id))
/** Hidden for one identity, so that a reset elsewhere is told of again. */
const waiting = computed(() => `waiting/${account.me.identity ?? ''}`)
const asking = computed(() =>
  account.encryption.requests.find(({ device_id }) => !isHidden(account.id, device_id)),
)
const warned = computed(() =>
  Boolean(channel && account.encryption.conversations[channel.id]?.changed.length),
)
const nudging = computed(
  () =>
    inside.value && isReady(account) && lacksRecovery(account) && !isHidden(account.id, 'recovery'),
)
</script>

<template>
  <div v-if="account.status.state !== 'signed_out'" class="notices">
    <UiNotice
      v-if="device.state === 'waiting' && (inside || !isHidden(account.id, waiting))"
      :tone="device.superseded ? 'warning' : 'info'"
      :icon="Lock"
    >
      {{ t(device.superseded ? 'superseded_notice' : 'waiting_notice') }}
      <template #action>
        <div class="cluster">
          <UiButton small kind="primary" @click="openPrompt(account.id, { name: 'waiting' })">
            {{ t('approve_this') }}
          </UiButton>
          <HideButton v-if="!inside" :account-id="account.id" :notice="waiting" />
        </div>
      </template>
    </UiNotice>
    <UiNotice v-else-if="asking" tone="warning" :icon="Laptop">
      {{ t('request_notice', { name: isolated(asking.name) }) }}
      <template #action>
        <div class="cluster">
          <UiButton
            small
            kind="primary"
            @click="openPrompt(account.id, { name: 'request', device_id: asking.device_id })"
            >{{ t('review') }}</UiButton
          >
          <HideButton :account-id="account.id" :notice="asking.device_id" />
        </div>
      </template>
    </UiNotice>
    <UiNotice v-else-if="nudging && !warned" :icon="KeyRound">
      {{ t('nudge') }}
      <template #action>
        <div class="cluster">
          <UiButton small @click="openPrompt(account.id, { name: 'recovery_key' })">
            {{ t('make_key') }}
          </UiButton>
          <HideButton :account-id="account.id" notice="recovery" />
        </div>
      </template>
    </UiNotice>
    <ConversationWarnings v-if="channel && inside && isReady(account)" :account :channel />
  </div>
</template>

<style scoped>
.notices {
  flex: none;
  overflow-y: auto;
  max-block-size: calc(var(--screen-height) * 0.4);
}
.notices > :deep(.notice) {
  margin: 10px 16px 4px;
  padding-block: 6px;
}
.notices :deep(.cluster) {
  margin-inline-start: auto;
}
@media (max-width: 679px) {
  .notices > :deep(.notice) {
    margin: 8px 8px 4px;
  }
}
</style>
