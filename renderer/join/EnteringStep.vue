<script setup lang="ts">
import { LoaderCircle } from 'lucide-vue-next'
import { computed } from 'vue'
import type { Doorway } from '../../client/bridge-join'
import { send } from '../bridge/commands'
import { useAction } from '../ui/action'
import UiButton from '../ui/UiButton.vue'
import UiNotice from '../ui/UiNotice.vue'
import { useJoining } from './joining'
import StepFrame from './StepFrame.vue'
import { t } from './words'

const TOKEN_FAULTS = ['token_missing', 'token_invalid', 'token_expired', 'token_denied'] as const

const { doorway } = defineProps<{ doorway: Doorway }>()
const joining = useJoining()

// A token and an audience invite leave nothing to ask.
const action = useAction(() =>
  joining.signIn((code) =>
    doorway.ticket.kind === 'token' ? send('join.token', { code }) : send('join.guest', {}),
  ),
)
void action.run()

const fault = computed(() => TOKEN_FAULTS.find((code) => code === action.failure?.code))
</script>

<template>
  <StepFrame
    v-if="action.failure"
    :title="t(fault ?? 'not_entered')"
    :lead="t('not_entered_lead', { server: doorway.server.name })"
    back="choose"
  >
    <UiNotice tone="danger">{{ action.failure.message }}</UiNotice>
    <UiButton v-if="fault" kind="primary" @click="joining.askForLink()">{{
      t('paste_new_link')
    }}</UiButton>
    <UiButton v-else kind="primary" @click="action.run()">{{ t('try_again') }}</UiButton>
    <UiButton kind="link" @click="joining.go('login')">{{ t('other_way') }}</UiButton>
  </StepFrame>
  <StepFrame v-else role="status" :title="t('entering')" :lead="t('takes_a_moment')">
    <LoaderCircle class="spinning muted" aria-hidden="true" />
  </StepFrame>
</template>
