<script setup lang="ts">
import type { HostingView } from '../../client/bridge-hosting'
import { send } from '../bridge/commands'
import { attempt } from '../ui/toasts'
import UiNotice from '../ui/UiNotice.vue'
import UiSwitch from '../ui/UiSwitch.vue'
import { t } from './words'

defineProps<{ hosting: HostingView }>()
</script>

<template>
  <UiSwitch
    :model-value="hosting.map_ports"
    :label="t('map_ports')"
    :hint="t('map_ports_hint')"
    @update:model-value="attempt(send('hosting.configure', { map_ports: $event }))"
  />
  <UiNotice v-if="hosting.router.state === 'searching'">{{ t('asking_router') }}</UiNotice>
  <UiNotice v-else-if="hosting.obstacle" tone="warning">
    <strong>{{ t(hosting.obstacle.title, hosting.obstacle.values) }}</strong>
    <p>{{ t('see_check') }}</p>
  </UiNotice>
</template>
