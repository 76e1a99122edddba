<script setup lang="ts">
import { useIntervalFn } from '@vueuse/core'
import { Signal, SignalLow, SignalMedium } from 'lucide-vue-next'
import { computed, shallowRef } from 'vue'
import { language } from '../i18n/words'
import UiIconButton from '../ui/UiIconButton.vue'
import UiPopover from '../ui/UiPopover.vue'
import { judge, read, type Quality, type Reading, type Route } from './quality'
import { t } from './words'

const EVERY_MS = 2000
const ICONS = { good: Signal, fair: SignalMedium, poor: SignalLow }
const milliseconds = new Intl.NumberFormat(language.tag, { style: 'unit', unit: 'millisecond' })
const percent = new Intl.NumberFormat(language.tag, { style: 'percent', maximumFractionDigits: 1 })

const props = defineProps<{ connections: RTCPeerConnection[]; forwarded: boolean }>()
const earlier = new WeakMap<RTCPeerConnection, Reading>()
const quality = shallowRef<Quality | null>(null)
const route = computed<Route>(() =>
  props.forwarded ? 'server' : quality.value?.relayed ? 'relay' : 'direct',
)

async function measure(): Promise<void> {
  const readings = []
  for (const connection of props.connections) {
    const report = await connection.getStats().catch(() => null)
    const now = report && read(report)
    if (!now) continue
    readings.push({ before: earlier.get(connection), now })
    earlier.set(connection, now)
  }
  quality.value = judge(readings) ?? quality.value
}

useIntervalFn(() => void measure(), EVERY_MS, { immediateCallback: true })
</script>

<template>
  <UiPopover v-if="quality" :label="t('quality')" side="top">
    <template #trigger>
      <UiIconButton
        :class="`grade-${quality.grade}`"
        :icon="ICONS[quality.grade]"
        :label="t(`quality_${quality.grade}`)"
        :data-route="route"
      />
    </template>
    <dl>
      <dt>{{ t('round_trip') }}</dt>
      <dd>{{ milliseconds.format(Math.round(quality.roundTripMs)) }}</dd>
      <dt>{{ t('loss') }}</dt>
      <dd>{{ percent.format(quality.loss) }}</dd>
      <dt>{{ t('route') }}</dt>
      <dd>{{ t(`route_${route}`) }}</dd>
    </dl>
    <p v-if="connections.length > 1" class="fine">{{ t('worst_shown') }}</p>
  </UiPopover>
</template>

<style scoped>
dl {
  display: grid;
  grid-template-columns: auto 1fr;
  gap: 6px 24px;
}
dt {
  color: var(--muted);
}
dd {
  font-variant-numeric: tabular-nums;
  font-weight: 560;
  text-align: end;
}
p {
  max-inline-size: 210px;
  margin-block-start: 8px;
}
</style>
