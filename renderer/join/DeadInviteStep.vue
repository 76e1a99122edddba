<script setup lang="ts">
import type { Doorway } from '../../client/bridge'
import UiButton from '../ui/UiButton.vue'
import UiNotice from '../ui/UiNotice.vue'
import { useJoining } from './joining'
import StepFrame from './StepFrame.vue'

defineProps<{ doorway: Doorway }>()
const joining = useJoining()
</script>

<template>
  <StepFrame
    back="choose"
    title="This invite no longer works"
    :lead="`You need a new link to join ${doorway.server.name}.`"
  >
    <UiNotice v-if="doorway.ticket.kind === 'dead_invite'" tone="warning">{{
      doorway.ticket.message
    }}</UiNotice>
    <UiButton kind="primary" @click="joining.askForLink()">Paste a new link</UiButton>
    <UiButton kind="link" @click="joining.go('login')">I already have an account</UiButton>
  </StepFrame>
</template>
