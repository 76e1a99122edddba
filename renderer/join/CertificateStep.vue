<script setup lang="ts">
import { ShieldAlert } from 'lucide-vue-next'
import type { Doorway } from '../../client/bridge-join'
import UiButton from '../ui/UiButton.vue'
import UiNotice from '../ui/UiNotice.vue'
import { useJoining } from './joining'
import StepFrame from './StepFrame.vue'
import { firstStep } from './steps'
import { t } from './words'

defineProps<{ doorway: Doorway }>()
const joining = useJoining()
</script>

<template>
  <StepFrame
    :title="t('certificate_title')"
    :lead="t('certificate_lead', { address: doorway.address, server: doorway.server.name })"
  >
    <UiNotice tone="warning" :icon="ShieldAlert">
      {{ t('certificate_warning') }}
    </UiNotice>
    <div class="cluster">
      <UiButton kind="primary" @click="joining.close">{{ t('cancel') }}</UiButton>
      <UiButton @click="joining.go(firstStep(doorway, true))">{{ t('trust') }}</UiButton>
    </div>
  </StepFrame>
</template>
