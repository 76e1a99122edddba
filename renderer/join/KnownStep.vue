<script setup lang="ts">
import type { Doorway } from '../../client/bridge-join'
import UiButton from '../ui/UiButton.vue'
import UiNotice from '../ui/UiNotice.vue'
import { useJoining } from './joining'
import StepFrame from './StepFrame.vue'
import { invitedAs } from './steps'
import { t } from './words'

defineProps<{ doorway: Doorway }>()
const joining = useJoining()
</script>

<template>
  <StepFrame
    v-if="doorway.known"
    :title="t('known_title', { server: doorway.server.name })"
    :lead="t('known_lead', { name: doorway.known.username })"
    back="choose"
  >
    <UiButton kind="primary" @click="joining.enter(doorway.known.account_id)">{{
      t('open_server')
    }}</UiButton>
    <UiButton v-if="doorway.ticket.kind === 'token'" @click="joining.go('entering')">{{
      t('use_token')
    }}</UiButton>
    <UiButton v-else-if="invitedAs(doorway) === 'audience'" @click="joining.go('entering')">{{
      t('attend')
    }}</UiButton>
    <UiNotice v-else-if="doorway.known.guest && invitedAs(doorway) === 'member'">{{
      t('upgrade_hint')
    }}</UiNotice>
    <UiButton v-if="doorway.known.guest" kind="link" @click="joining.go('login')">{{
      t('have_account')
    }}</UiButton>
  </StepFrame>
</template>
