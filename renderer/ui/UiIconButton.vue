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
  inline-size: var(--target);
  block-size: var(--target);
  border-radius: var(--radius);
  outline-offset: -2px;
  color: var(--muted);
  transition: background var(--quick);
}
@media not all and (pointer: coarse) {
  .icon-button:enabled:hover {
    background: var(--hover);
    color: var(--text);
  }
}
@media (pointer: coarse) {
  svg {
    inline-size: 20px;
    block-size: 20px;
  }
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
