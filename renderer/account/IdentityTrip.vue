<script setup lang="ts">
import { request } from '../bridge/commands'
import ProviderTrip from './ProviderTrip.vue'

const { accountId, wayId, purpose } = defineProps<{
  accountId: string
  wayId: string
  name: string
  purpose: 'link' | 'confirm'
}>()
const emit = defineEmits<{ done: [] }>()

let flow = ''

async function leave(in_browser: boolean): Promise<string> {
  const started = await request(accountId, 'identity.start', { way_id: wayId, purpose, in_browser })
  flow = started.flow
  return started.url
}

async function arrive(return_code: string): Promise<void> {
  await request(accountId, 'identity.finish', { flow, return_code })
  emit('done')
}
</script>

<template>
  <ProviderTrip :name :leave :arrive />
</template>
