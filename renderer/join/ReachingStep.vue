<script setup lang="ts">
import { LoaderCircle } from 'lucide-vue-next'
import { useApp } from '../bridge/app'
import PortForm from '../hosting/PortForm.vue'
import UiButton from '../ui/UiButton.vue'
import UiNotice from '../ui/UiNotice.vue'
import { useJoining } from './joining'
import StepFrame from './StepFrame.vue'

const app = useApp()
const joining = useJoining()
</script>

<template>
  <StepFrame
    v-if="joining.approach?.failure"
    :title="joining.hosted ? 'The server could not start' : 'The server could not be reached'"
    :lead="
      joining.hosted
        ? 'Try again, on another port if this one is taken.'
        : 'Try again, or use a new link if it has moved.'
    "
    back="choose"
  >
    <UiNotice tone="danger">{{ joining.approach.failure.message }}</UiNotice>
    <PortForm
      v-if="joining.hosted && app.view"
      :port="app.view.hosting.port"
      verb="Try again"
      @saved="joining.approach?.retry()"
    />
    <div v-else class="cluster">
      <UiButton kind="primary" @click="joining.approach?.retry()">Try again</UiButton>
      <UiButton @click="joining.askForLink()">Paste a new link</UiButton>
    </div>
  </StepFrame>
  <StepFrame
    v-else
    role="status"
    :title="joining.hosted ? 'Starting your server…' : 'Reaching the server…'"
    lead="This takes a moment."
  >
    <LoaderCircle class="spinning muted" aria-hidden="true" />
  </StepFrame>
</template>
