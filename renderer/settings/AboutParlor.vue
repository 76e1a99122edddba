<script setup lang="ts">
import mark from '../../assets/icon.svg'
import type { AppView } from '../../client/bridge'
import { send } from '../bridge/commands'
import { showDialog } from '../shell/dialogs'
import { attempt } from '../ui/toasts'
import UiButton from '../ui/UiButton.vue'
import UiNotice from '../ui/UiNotice.vue'
import UiRow from '../ui/UiRow.vue'
import UiSection from '../ui/UiSection.vue'

defineProps<{ view: AppView }>()
</script>

<template>
  <UiRow title="Parlor" :detail="`Version ${view.system.version} · MIT licence`">
    <template #lead><img :src="mark" alt="" width="48" height="48" /></template>
  </UiRow>
  <UiNotice v-if="view.system.test_build" tone="warning">
    <strong>This is a test build.</strong> It lacks a release’s protections, so use it only to try
    Parlor.
  </UiNotice>
  <UiSection title="On this computer">
    <UiRow
      title="Hosting"
      :detail="
        view.hosting.status.state === 'running'
          ? 'Your server is running. Quitting stops it for everyone.'
          : 'No server is running here.'
      "
    >
      <UiButton small @click="showDialog('hosting')">Open hosting</UiButton>
    </UiRow>
    <UiRow title="Quit" detail="No calls or notifications reach you until you open Parlor again.">
      <UiButton small @click="attempt(send('app.quit', {}))">Quit Parlor</UiButton>
    </UiRow>
  </UiSection>
</template>
