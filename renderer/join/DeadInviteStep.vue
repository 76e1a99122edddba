<script setup lang="ts">
import type { Doorway } from '../../client/bridge-join'
import UiButton from '../ui/UiButton.vue'
import UiNotice from '../ui/UiNotice.vue'
import { useJoining } from './joining'
import StepFrame from './StepFrame.vue'
import { t } from './words'

defineProps<{ doorway: Doorway }>()
const joining = useJoining()
</script>

<template>
  <StepFrame
    back="choose"
    :title="t('dead_invite_title')"
    :lead="t('dead_invite_lead', { server: doorway.server.name })"
  >
    <UiNotice v-if="doorway.ticket.kind === 'dead_invite'" tone="warning">{{
      doorway.ticket.message
    }}</UiNotice>
    <UiButton kind="primary" @click="joining.askForLink()">{{ t('paste_new_link') }}</UiButton>
    <UiButton kind="link" @click="joining.go('login')">{{ t('have_account') }}</UiButton>
  </StepFrame>
</template>
