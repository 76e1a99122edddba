<script setup lang="ts">
import type { HostingView } from '../../client/bridge-hosting'
import { send } from '../bridge/commands'
import { attempt } from '../ui/toasts'
import UiSwitch from '../ui/UiSwitch.vue'
import { t } from './words'

defineProps<{ hosting: HostingView }>()
</script>

<template>
  <UiSwitch
    :model-value="hosting.announce"
    :label="t('announce')"
    :hint="t('announce_hint')"
    @update:model-value="attempt(send('hosting.configure', { announce: $event }))"
  />
</template>
