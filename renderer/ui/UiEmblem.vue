<script setup lang="ts">
import type { Component } from 'vue'

const { size = 52 } = defineProps<{ icon: Component; size?: number }>()
</script>

<template>
  <span class="emblem" :style="{ '--size': `${size}px` }" aria-hidden="true">
    <component :is="icon" :size="Math.max(13, Math.round(size * 0.46))" />
  </span>
</template>

<style scoped>
.emblem {
  display: grid;
  flex: none;
  place-items: center;
  inline-size: var(--size);
  aspect-ratio: 1;
  padding-block-start: 2px;
  border-radius: var(--radius-arch);
  background: var(--accent-soft);
  color: var(--accent);
}
</style>
