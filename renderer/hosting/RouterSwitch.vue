<script setup lang="ts">
import { computed } from 'vue'
import type { HostingView } from '../../client/bridge-hosting'
import { send } from '../bridge/commands'
import { attempt } from '../ui/toasts'
import UiNotice from '../ui/UiNotice.vue'
import UiSwitch from '../ui/UiSwitch.vue'
import { firstObstacle } from './verdicts'
import { t } from './words'

const { hosting } = defineProps<{ hosting: HostingView }>()

const obstacle = computed(() => {
  const { router } = hosting
  return router.state === 'off' || router.state === 'searching' ? undefined : firstObstacle(router)
})
</script>

<template>
  <UiSwitch
    :model-value="hosting.map_ports"
    :label="t('map_ports')"
    :hint="t('map_ports_hint')"
    @update:model-value="attempt(send('hosting.configure', { map_ports: $event }))"
  />
  <UiNotice v-if="hosting.router.state === 'searching'">{{ t('asking_router') }}</UiNotice>
  <UiNotice v-else-if="obstacle" tone="warning">
    <p>{{ t(obstacle.title, obstacle.values) }}</p>
    <p>{{ t('see_check') }}</p>
  </UiNotice>
</template>
