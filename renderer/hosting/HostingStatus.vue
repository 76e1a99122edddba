<script setup lang="ts">
import { House } from 'lucide-vue-next'
import { computed } from 'vue'
import type { HostingView } from '../../client/bridge-hosting'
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
import { t } from './words'

const { hosting } = defineProps<{ hosting: HostingView }>()
const app = useApp()

const words = computed(
  () =>
    ({
      running: { title: t('running'), detail: t('running_detail') },
      starting: { title: t('starting'), detail: t('starting_detail') },
      off: { title: t('stopped'), detail: t('stopped_detail') },
      failed: { title: t('failed'), detail: t('failed_detail') },
    })[hosting.status.state],
)

function stop(): void {
  askFirst({
    title: t('stop_question'),
    text: t('stop_text', { consequence: describeCutOff(app.accounts) }),
    verb: t('stop'),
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
      >{{ t('start_server') }}</UiButton
    >
    <UiButton v-else small @click="stop">{{ t('stop_server') }}</UiButton>
  </UiRow>
  <UiNotice v-if="hosting.status.state === 'failed'" tone="danger">
    {{ hosting.status.message }}
    <template #action
      ><UiButton small @click="attempt(send('hosting.start', {}))">{{
        t('try_now')
      }}</UiButton></template
    >
  </UiNotice>
  <UiNotice v-else-if="hosting.status.state === 'running'">{{ describeReach(hosting) }}</UiNotice>
</template>
