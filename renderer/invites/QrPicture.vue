<script setup lang="ts">
import { computedAsync } from '@vueuse/core'

const { text } = defineProps<{ text: string; label: string }>()

const code = computedAsync(async () => {
  // Read before the first await, or a change of it would go unnoticed.
  const wanted = text
  return (await import('./qr')).drawQr(wanted)
})
</script>

<template>
  <svg
    role="img"
    shape-rendering="crispEdges"
    :aria-label="label"
    :viewBox="code && `0 0 ${code.size} ${code.size}`"
  >
    <path :d="code?.path" />
  </svg>
</template>

<style scoped>
/* Many scanners cannot read light on dark, so it does not follow the theme. */
svg {
  display: block;
  aspect-ratio: 1;
  border-radius: var(--radius);
  background: #fff;
  fill: #000;
  forced-color-adjust: none;
}
</style>
