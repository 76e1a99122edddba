<script setup lang="ts">
import { LoaderCircle } from 'lucide-vue-next'
import { useApp } from '../bridge/app'
import PortForm from '../hosting/PortForm.vue'
import UiButton from '../ui/UiButton.vue'
import UiNotice from '../ui/UiNotice.vue'
import { useJoining } from './joining'
import StepFrame from './StepFrame.vue'
import { t } from './words'

const app = useApp()
const joining = useJoining()
</script>

<template>
  <StepFrame
    v-if="joining.approach?.failure"
    :title="joining.hosted ? t('not_started') : t('not_reached')"
    :lead="joining.hosted ? t('not_started_lead') : t('not_reached_lead')"
    back="choose"
  >
    <UiNotice tone="danger">{{ joining.approach.failure.message }}</UiNotice>
    <PortForm
      v-if="joining.hosted && app.view"
      :port="app.view.hosting.port"
      :verb="t('try_again')"
      @saved="joining.approach?.retry()"
    />
    <div v-else class="cluster">
      <UiButton kind="primary" @click="joining.approach?.retry()">{{ t('try_again') }}</UiButton>
      <UiButton @click="joining.askForLink()">{{ t('paste_new_link') }}</UiButton>
    </div>
  </StepFrame>
  <StepFrame
    v-else
    role="status"
    :title="joining.hosted ? t('starting') : t('reaching')"
    :lead="t('takes_a_moment')"
  >
    <LoaderCircle class="spinning muted" aria-hidden="true" />
  </StepFrame>
</template>
