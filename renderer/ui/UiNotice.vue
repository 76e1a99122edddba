<script setup lang="ts">
import { CircleAlert, Info, TriangleAlert } from 'lucide-vue-next'
import type { Component } from 'vue'

const { tone = 'info', icon = undefined } = defineProps<{
  tone?: 'info' | 'warning' | 'danger'
  icon?: Component
}>()
const icons = { info: Info, warning: TriangleAlert, danger: CircleAlert }
</script>

<template>
  <div class="notice" :class="tone" :role="tone === 'danger' ? 'alert' : 'status'">
    <component :is="icon ?? icons[tone]" :size="16" aria-hidden="true" />
    <div class="words"><slot /></div>
    <slot name="action" />
  </div>
</template>

<style scoped>
.notice {
  display: flex;
  flex-wrap: wrap;
  align-items: center;
  gap: 8px 10px;
  padding: 10px 12px;
  border-radius: var(--radius);
  font-size: var(--text-sm);
}
.words {
  flex: 1 1 200px;
  min-inline-size: 0;
  color: var(--text);
  overflow-wrap: anywhere;
}
.info {
  background: var(--accent-soft);
  color: var(--accent);
}
.warning {
  background: var(--warning-soft);
  color: var(--warning);
}
.danger {
  background: var(--danger-soft);
  color: var(--danger);
}
</style>
