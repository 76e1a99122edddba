<script setup lang="ts">
import { Ban } from 'lucide-vue-next'
import type { Doorway } from '../../client/bridge-join'
import { sanctionSentence } from '../moderation/wording'
import UiNotice from '../ui/UiNotice.vue'
import { useJoining } from './joining'
import StepFrame from './StepFrame.vue'
import { t } from './words'

defineProps<{ doorway: Doorway }>()
const joining = useJoining()
</script>

<template>
  <StepFrame
    :title="t('banned_title')"
    :lead="t('banned_lead', { server: doorway.server.name })"
    back="login"
  >
    <UiNotice v-if="joining.ban" tone="danger" :icon="Ban">{{
      sanctionSentence('banned', joining.ban)
    }}</UiNotice>
  </StepFrame>
</template>
