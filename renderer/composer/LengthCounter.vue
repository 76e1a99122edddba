<script setup lang="ts">
import { t } from './words'

const SHOWN_FROM = 500

defineProps<{ left: number }>()
</script>

<template>
  <span v-if="left <= SHOWN_FROM" class="counter" :class="{ over: left < 0 }" role="status">
    {{ t(left < 0 ? 'too_long' : 'left', { count: Math.abs(left) }) }}
  </span>
</template>

<style scoped>
.counter {
  position: absolute;
  inset-block-start: -11px;
  inset-inline-end: 16px;
  padding: 1px 8px;
  border: 1px solid var(--line-medium);
  border-radius: var(--radius);
  background: var(--raised);
  color: var(--muted);
  font-size: var(--text-xs);
}
.over {
  color: var(--danger);
  font-weight: 600;
}
</style>
