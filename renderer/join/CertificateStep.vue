<script setup lang="ts">
import { ShieldAlert } from 'lucide-vue-next'
import type { Doorway } from '../../client/bridge'
import UiButton from '../ui/UiButton.vue'
import UiNotice from '../ui/UiNotice.vue'
import { useJoining } from './joining'
import StepFrame from './StepFrame.vue'
import { firstStep } from './steps'

defineProps<{ doorway: Doorway }>()
const joining = useJoining()
</script>

<template>
  <StepFrame
    title="This server’s certificate has changed"
    :lead="`The server at ${doorway.address} calls itself ${doorway.server.name}, but does not prove it the way it used to.`"
  >
    <UiNotice tone="warning" :icon="ShieldAlert">
      That is expected if the owner moved or reinstalled it. It could also be someone posing as the
      server to get your password. Go on only if the owner gave you this link.
    </UiNotice>
    <div class="cluster">
      <UiButton kind="primary" @click="joining.close">Cancel</UiButton>
      <UiButton @click="joining.go(firstStep(doorway, true))">Trust the new certificate</UiButton>
    </div>
  </StepFrame>
</template>
