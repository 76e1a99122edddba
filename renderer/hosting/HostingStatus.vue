<script setup lang="ts">
import { House } from 'lucide-vue-next'
import { computed } from 'vue'
import type { HostingView } from '../../client/bridge'
import { useApp } from '../bridge/app'
import { send } from '../bridge/commands'
import { askFirst } from '../ui/confirm'
import { attempt } from '../ui/toasts'
import UiButton from '../ui/UiButton.vue'
import UiEmblem from '../ui/UiEmblem.vue'
import UiNotice from '../ui/UiNotice.vue'
import UiRow from '../ui/UiRow.vue'
import { describeCutOff } from './cut-off'
import { describeReach } from './reach'

const { hosting } = defineProps<{ hosting: HostingView }>()
const app = useApp()

const words = computed(
  () =>
    ({
      running: { title: 'Running', detail: 'For as long as Parlor runs on this computer.' },
      starting: { title: 'Starting…', detail: 'This takes a moment.' },
      off: { title: 'Stopped', detail: 'Nobody can chat or call until you start it.' },
      failed: { title: 'Not running', detail: 'Parlor keeps trying to start it.' },
    })[hosting.status.state],
)

function stop(): void {
  askFirst({
    title: 'Stop the server?',
    text: `${describeCutOff(app.accounts)} All messages are kept, and you can start it again at any time.`,
    verb: 'Stop',
    work: () => send('hosting.stop', {}),
  })
}
</script>

<template>
  <UiRow v-bind="words">
    <template #lead><UiEmblem :icon="House" :size="40" /></template>
    <UiButton
      v-if="hosting.status.state === 'off'"
      small
      kind="primary"
      @click="attempt(send('hosting.start', {}))"
      >Start server</UiButton
    >
    <UiButton v-else small @click="stop">Stop server</UiButton>
  </UiRow>
  <UiNotice v-if="hosting.status.state === 'failed'" tone="danger">
    {{ hosting.status.message }}
    <template #action
      ><UiButton small @click="attempt(send('hosting.start', {}))">Try now</UiButton></template
    >
  </UiNotice>
  <UiNotice v-else-if="hosting.status.state === 'running'">{{ describeReach(hosting) }}</UiNotice>
</template>
