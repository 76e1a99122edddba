<script setup lang="ts">
import type { Component } from 'vue'

defineProps<{ icon: Component; label: string }>()
</script>

<template>
  <button type="button" class="icon-button" :aria-label="label" :title="label">
    <component :is="icon" :size="17" aria-hidden="true" />
  </button>
</template>

<style scoped>
.icon-button {
  display: grid;
  flex: none;
  place-items: center;
  inline-size: 32px;
  block-size: 32px;
  border-radius: var(--radius);
  outline-offset: -2px;
  color: var(--muted);
  transition: background var(--quick);
}
.icon-button:enabled:hover {
  background: var(--hover);
  color: var(--text);
}
.icon-button[aria-pressed='true'] {
  background: var(--accent-soft);
  color: var(--accent);
}
.icon-button:disabled {
  opacity: 0.45;
  cursor: default;
}
</style>
