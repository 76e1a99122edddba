<script setup lang="ts">
import { Timer } from 'lucide-vue-next'
import { formatDuration } from '../ui/wording'
import { t } from './words'

defineProps<{ pause: number; wait: number }>()

const roundedUp = (ms: number): string => formatDuration(Math.ceil(ms / 1000) * 1000)
</script>

<template>
  <p class="slow" :class="{ waiting: wait }" role="timer">
    <Timer :size="14" aria-hidden="true" />
    {{ wait ? t('slow_wait', { time: roundedUp(wait) }) : t('slow', { time: roundedUp(pause) }) }}
  </p>
</template>

<style scoped>
.slow {
  display: flex;
  align-items: center;
  gap: 7px;
  padding: 4px 14px;
  border-block-start: 1px solid var(--line);
  color: var(--muted);
  font-size: var(--text-xs);
  font-variant-numeric: tabular-nums;
}
.waiting {
  color: var(--warning);
  font-weight: 560;
}
</style>
