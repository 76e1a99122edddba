<script setup lang="ts">
import type { Doorway } from '../../client/bridge'
import UiButton from '../ui/UiButton.vue'
import { useJoining } from './joining'
import StepFrame from './StepFrame.vue'

defineProps<{ doorway: Doorway }>()
const joining = useJoining()
</script>

<template>
  <StepFrame
    v-if="doorway.known"
    :title="`You are already in ${doorway.server.name}`"
    :lead="`You are signed in there as ${doorway.known.username}.`"
    back="choose"
  >
    <UiButton kind="primary" @click="joining.enter(doorway.known.account_id)">Open server</UiButton>
  </StepFrame>
</template>
