<script setup lang="ts">
import type { Doorway } from '../../client/bridge-join'
import ProviderTrip from '../account/ProviderTrip.vue'
import { send } from '../bridge/commands'
import { useJoining } from './joining'
import StepFrame from './StepFrame.vue'
import { t } from './words'

defineProps<{ doorway: Doorway }>()
const joining = useJoining()

function leave(in_browser: boolean): Promise<string> {
  return send('join.provider', { way_id: joining.provider?.id ?? '', in_browser })
}

function arrive(return_code: string): Promise<void> {
  return joining.signIn((code) => send('join.return', { return_code, code }))
}
</script>

<template>
  <StepFrame
    v-if="joining.provider"
    :title="t('provider_title', { name: joining.provider.name })"
    :lead="t('provider_lead', { server: doorway.server.name })"
    :back="joining.provider.from"
  >
    <ProviderTrip :name="joining.provider.name" :leave :arrive />
  </StepFrame>
</template>
