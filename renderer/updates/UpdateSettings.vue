<script setup lang="ts">
import { ShieldAlert } from 'lucide-vue-next'
import { computed } from 'vue'
import type { AppView } from '../../client/bridge'
import { send } from '../bridge/commands'
import { attempt } from '../ui/toasts'
import UiButton from '../ui/UiButton.vue'
import UiNotice from '../ui/UiNotice.vue'
import UiRow from '../ui/UiRow.vue'
import UiSection from '../ui/UiSection.vue'
import UiSwitch from '../ui/UiSwitch.vue'
import { headline } from './wording'
import { t } from './words'

const { view } = defineProps<{ view: AppView }>()

const status = computed(() => view.updates.status)
const words = computed(() =>
  headline(view.updates, view.system.version, view.settings.automatic_updates),
)
</script>

<template>
  <UiRow v-bind="words">
    <UiButton
      v-if="status.state === 'ready' || status.state === 'installing'"
      small
      kind="primary"
      :busy="status.state === 'installing'"
      :disabled="view.updates.in_call"
      @click="attempt(send('updates.install', {}))"
      >{{ t('install') }}</UiButton
    >
    <UiButton
      v-else-if="status.state !== 'unconfigured' && status.state !== 'downloading'"
      small
      :busy="status.state === 'checking'"
      @click="attempt(send('updates.check', {}))"
      >{{ t('check') }}</UiButton
    >
  </UiRow>
  <p class="unseen" role="status">{{ words.title }}</p>

  <progress
    v-if="status.state === 'downloading'"
    max="100"
    :value="status.percent"
    :aria-label="t('download')"
  />
  <UiNotice v-else-if="status.state === 'refused'" tone="danger" :icon="ShieldAlert">{{
    status.message
  }}</UiNotice>
  <UiNotice v-else-if="status.state === 'failed'" tone="warning">{{ status.message }}</UiNotice>
  <UiNotice v-else-if="status.state === 'ready' && status.setback" tone="warning">
    <strong>{{ t('not_installed') }}</strong> {{ status.setback }}
  </UiNotice>

  <UiSection v-if="'offer' in status && status.offer.notes" :title="t('whats_new')">
    <p class="notes" dir="auto" tabindex="0" role="region" :aria-label="t('release_notes')">
      {{ status.offer.notes }}
    </p>
  </UiSection>
  <UiSection v-if="status.state !== 'unconfigured'" :title="t('on_this_computer')">
    <UiSwitch
      :label="t('automatic')"
      :hint="t('automatic_hint')"
      :model-value="view.settings.automatic_updates"
      @update:model-value="attempt(send('settings.update', { automatic_updates: $event }))"
    />
  </UiSection>
</template>

<style scoped>
.notes {
  overflow: auto;
  max-block-size: 180px;
  font-size: var(--text-sm);
  white-space: pre-line;
  overflow-wrap: anywhere;
  user-select: text;
}
</style>
