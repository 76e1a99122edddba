<script setup lang="ts">
import { useDocumentVisibility, useIntervalFn } from '@vueuse/core'
import { computed, onUnmounted, shallowRef } from 'vue'
import type { Found } from '../../client/bridge-finding'
import { failureOf, send } from '../bridge/commands'
import { attempt } from '../ui/toasts'
import FoundList from './FoundList.vue'
import { t } from './words'

const LOOK_MS = 700

const emit = defineEmits<{ pick: [link: string] }>()

const servers = shallowRef<Found[]>([])
const failure = shallowRef<string | null>(null)
const visibility = useDocumentVisibility()
const note = computed(() => failure.value ?? t(servers.value.length ? 'unchecked' : 'looking'))

async function look(): Promise<void> {
  if (visibility.value !== 'visible') return
  try {
    servers.value = await send('finding.nearby', {})
    failure.value = null
  } catch (error) {
    failure.value = failureOf(error).message
  }
}

useIntervalFn(() => void look(), LOOK_MS, { immediateCallback: true })
onUnmounted(() => attempt(send('finding.stop', {})))
</script>

<template>
  <section class="cards">
    <h3>{{ t('nearby') }}</h3>
    <FoundList v-if="servers.length" :label="t('nearby')" :servers @pick="emit('pick', $event)" />
    <p class="fine" aria-live="polite">{{ note }}</p>
  </section>
</template>
